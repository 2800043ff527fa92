/** Steps of the build. Nothing here is shipped. */
@NullMarked
package io.sparktriage.build;

import org.jspecify.annotations.NullMarked;
