/** What a user asks for: the problem and the settings, as plain values. */
@NullMarked
package org.petnn.core.problem;

import org.jspecify.annotations.NullMarked;
