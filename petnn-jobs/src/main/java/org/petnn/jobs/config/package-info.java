/** Problem files: from the bytes that a user saved to a specification, and back to text. */
@NullMarked
package org.petnn.jobs.config;

import org.jspecify.annotations.NullMarked;
