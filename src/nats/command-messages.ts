import { z } from "zod";
import { LONGEST_COMMAND } from "../commands/command-definition.js";
import { LONGEST_TEXT } from "../commands/commander.js";

// A command takes two requests. The first gets a ticket from the owner, and the second spends it. So a command
// reaches one process once, and its age is told by that process's clock alone.

const version = z.literal(1);

export const TICKET = z.object({ version, owner: z.uuid(), ticket: z.uuid() });

export const COMMAND_REQUEST = z.object({
  version,
  ticket: z.uuid(),
  /** In milliseconds from when the ticket was given out. */
  lifetime: z.number(),
  sender: z.string().max(200),
  confirmed: z.boolean(),
  text: z.string().max(LONGEST_TEXT),
  /** With this, the text only describes the command. */
  binary: z
    .object({
      channel: z
        .int()
        .min(0)
        .max(2 ** 32 - 1),
      bytes: z
        .hex()
        .max(2 * LONGEST_COMMAND)
        .refine(({ length }) => length % 2 === 0),
    })
    .optional(),
});
export type CommandRequest = z.output<typeof COMMAND_REQUEST>;

export const COMMAND_REPLY = z.object({
  version,
  outcome: z.enum(["sent", "done", "started", "failed", "held"]),
  reason: z.string().optional(),
  time: z.number().min(0).max(8e15).optional(),
  channel: z.number().optional(),
  bytes: z.string().optional(),
});
export type CommandResult = Omit<z.output<typeof COMMAND_REPLY>, "version">;

/** The owner answers `started` for a command that takes longer than this. */
export const ANSWER_WITHIN = 5000;

export function parsed<Schema extends z.ZodType>(schema: Schema, data: Uint8Array): z.output<Schema> | undefined {
  try {
    return schema.parse(JSON.parse(Buffer.from(data).toString()));
  } catch {
    return undefined;
  }
}
