/** What has passed through a link, and what has gone wrong on it, since the station started. */
export class LinkCounters {
  blocksIn = 0;
  bytesIn = 0;
  blocksOut = 0;
  bytesOut = 0;
  /** Frames thrown away because another data source was active. */
  discarded = 0;
  /** Bytes that belonged to no good frame. */
  droppedBytes = 0;
  sequenceGaps = 0;
  /** Packets that the sequence counts show to be missing. */
  missingPackets = 0;
  unknownApids = 0;
  wrongLengths = 0;
  /** Blocks that a connected peer did not get. */
  lostOut = 0;
  connections = 0;
}

/** Tells the operator of a fault on a link. Faults of one `kind` may be summed up. */
export type ReportFault = (kind: string, text: () => string) => void;
