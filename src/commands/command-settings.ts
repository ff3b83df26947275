import type { Configuration } from "../config/configuration.js";

export interface CommandSettings {
  readonly sendLate: boolean;
  /** How long after its time a batch's command is late, in milliseconds. */
  readonly maxDelay: number;
  readonly confirmCritical: boolean;
  /** Whether played-back commands run, and decoders, monitors, sequencers and alarms may command meanwhile. */
  readonly duringPlayback: boolean;
}

export function readCommandSettings(configuration: Configuration): CommandSettings {
  const section = configuration.section("Command");
  // Accepted and without effect: there is no legacy command processor to switch.
  section.flag("CMDPEnable");
  return {
    sendLate: section.flag("SendLateCmd") ?? false,
    maxDelay: 1000 * (section.number("MaxDelay", 0, 1e9) ?? 5),
    confirmCritical: section.flag("ConfirmCritical") ?? true,
    duringPlayback: section.flag("DuringPlayback") ?? false,
  };
}
