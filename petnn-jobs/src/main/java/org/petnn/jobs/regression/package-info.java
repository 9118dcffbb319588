/** Whether new results are worse than old ones. */
@NullMarked
package org.petnn.jobs.regression;

import org.jspecify.annotations.NullMarked;
