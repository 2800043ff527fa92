package io.sparktriage.internal.source.layout;

/** Marks a log's source that may be opened a second time while it is read. */
public interface Reopenable {}
