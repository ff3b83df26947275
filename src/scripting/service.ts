import { z } from "zod";
import { InputError } from "../files/diagnostics.js";

/** Something that scripts can ask of the engine. `withdrawn` fires when the script no longer waits for it. */
export type Service = (params: unknown, withdrawn: AbortSignal) => unknown;
export type Services = Readonly<Record<string, Service>>;

export function service<Shape extends z.ZodRawShape>(
  shape: Shape,
  handle: (params: z.output<z.ZodObject<Shape>>, withdrawn: AbortSignal) => unknown,
): Service {
  const schema = z.object(shape);
  return (params, withdrawn) => {
    const { data, error } = schema.safeParse(params);
    if (data) return handle(data, withdrawn);
    throw new InputError(error?.issues.map(({ path, message }) => `${path.join(".")}: ${message}`).join("; ") ?? "");
  };
}
