package org.jspecify.annotations;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Takes the real annotation's place in mutation testing, and leaves no trace in class files. The JVM cannot redefine a
 * record with an annotated component twice (pitest issue 1285), and PIT counts that failure as a killed mutant.
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.TYPE_USE)
public @interface Nullable {}
