package dev.homefree.internal.machine.cache;

/** What may travel with a coherence message. */
sealed interface Note permits Touch, EpochCache.Sender {}
