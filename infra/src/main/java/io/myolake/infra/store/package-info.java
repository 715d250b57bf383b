/**
 * Lets the Flink that Myolake starts keep its state in S3. A stock cluster has a plug-in for that.
 */
@NullMarked
package io.myolake.infra.store;

import org.jspecify.annotations.NullMarked;
