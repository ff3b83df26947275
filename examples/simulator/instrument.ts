/** TERN, an invented time-of-flight ion spectrometer: its state, and how that moves with time. */

export const MODES = { Safe: 0, Standby: 1, Science: 2 } as const;
export const FAULTS = { None: 0, Discharge: 1, StuckHeater: 2 } as const;
export const RESULTS = { Done: 0, UnknownOpcode: 1, BadChecksum: 2, BadArgument: 3, WrongMode: 4 } as const;
export const OPCODES = {
  Noop: 0x01,
  SetMode: 0x02,
  SetVoltage: 0x03,
  Heater: 0x04,
  Safe: 0x05,
  InjectFault: 0x7f,
} as const;

export interface Ion {
  /** Both in channels from 0 to 1023. */
  readonly energy: number;
  readonly timeOfFlight: number;
  /** One of 16 look directions. */
  readonly sector: number;
}

const NOMINAL_VOLTS = 2400;
const HIGHEST_VOLTS = 3000;
const RAMP_VOLTS_PER_SECOND = 1200;
/** Mass in atomic units, and share of the flux: hydrogen, helium and oxygen. */
const SPECIES = [
  [1, 0.5],
  [4, 0.3],
  [16, 0.2],
] as const;

export class Instrument {
  mode: number = MODES.Science;
  fault: number = FAULTS.None;
  heaterOn = false;
  targetVolts = NOMINAL_VOLTS;
  volts = NOMINAL_VOLTS;
  celsius = 18;
  seconds = 0;
  accepted = 0;
  rejected = 0;
  private seed = 0x7e2a;

  advance(elapsed: number): void {
    this.seconds += elapsed;
    const step = RAMP_VOLTS_PER_SECOND * elapsed;
    this.volts += Math.max(-step, Math.min(step, this.targetVolts - this.volts));
    const heating = this.fault === FAULTS.StuckHeater ? 60 : this.heaterOn ? 14 : 0;
    const surroundings = 18 + 3 * Math.sin(this.seconds / 14) + heating;
    this.celsius += ((surroundings - this.celsius) * elapsed) / 8;
  }

  /** Gives one of `RESULTS`. */
  execute(opcode: number, argument: number): number {
    switch (opcode) {
      case OPCODES.Noop:
        return RESULTS.Done;
      case OPCODES.SetMode:
        return this.setMode(argument);
      case OPCODES.Safe:
        return this.setMode(MODES.Safe);
      case OPCODES.SetVoltage:
        if (argument > HIGHEST_VOLTS) return RESULTS.BadArgument;
        if (this.mode === MODES.Safe) return RESULTS.WrongMode;
        this.targetVolts = argument;
        return RESULTS.Done;
      case OPCODES.Heater:
        this.heaterOn = argument !== 0;
        return RESULTS.Done;
      case OPCODES.InjectFault:
        if (argument > FAULTS.StuckHeater) return RESULTS.BadArgument;
        this.fault = argument;
        return RESULTS.Done;
      default:
        return RESULTS.UnknownOpcode;
    }
  }

  get microamps(): number {
    const leak = this.fault === FAULTS.Discharge ? 0.03 * this.volts * (1 + this.random() / 4) : 0;
    return Math.max(0, this.volts / 110 + this.flux / 30 + leak + this.noise(0.15));
  }

  get busVolts(): number {
    return 28.1 - (this.heaterOn ? 0.35 : 0) - this.volts / 15_000 + this.noise(0.02);
  }

  get busAmps(): number {
    return 0.21 + (this.heaterOn ? 0.18 : 0) + this.volts / 24_000 + this.noise(0.003);
  }

  /** Ions counted in a tenth of a second. The source flares now and then. */
  get flux(): number {
    const gain = this.mode === MODES.Science ? (this.volts / NOMINAL_VOLTS) ** 4 : 0;
    return gain * (55 + 14 * Math.sin(this.seconds / 3) + 50 * Math.max(0, Math.sin(this.seconds / 7)) ** 12);
  }

  detect(most: number): Ion[] {
    const count = Math.min(most, Math.max(0, Math.round(this.flux + this.noise(Math.sqrt(this.flux)))));
    return Array.from({ length: count }, () => {
      let pick = this.random();
      const [mass] = SPECIES.find(([, share]) => {
        pick -= share;
        return pick < 0;
      }) ?? [1];
      const energy = Math.exp(5.75 + this.noise(0.5));
      const timeOfFlight = 2900 * Math.sqrt(mass / energy) * (1 + this.noise(0.035));
      return {
        energy: Math.round(energy),
        timeOfFlight: Math.round(timeOfFlight),
        sector: Math.round(this.seconds / 2 + this.noise(2.2)) & 15,
      };
    }).filter(({ energy, timeOfFlight }) => Math.max(energy, timeOfFlight) < 1024);
  }

  /** Roughly Gaussian. */
  noise(deviation: number): number {
    return (this.random() + this.random() + this.random() + this.random() - 2) * 1.73 * deviation;
  }

  private setMode(mode: number): number {
    if (mode > MODES.Science) return RESULTS.BadArgument;
    this.mode = mode;
    this.targetVolts = mode === MODES.Science ? NOMINAL_VOLTS : 0;
    if (mode === MODES.Safe) {
      this.heaterOn = false;
      this.fault = FAULTS.None;
    }
    return RESULTS.Done;
  }

  /** Seeded, so that every run of the demo tells the same story. */
  private random(): number {
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    return this.seed / 2 ** 32;
  }
}
