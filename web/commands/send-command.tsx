import "./commands.css";
import { type ReactElement, useEffect, useState } from "react";
import type { CommandSummary } from "../../src/commands/command-definition";
import type { CommandRecord } from "../../src/commands/command-record";
import { questionsIn } from "../../src/commands/prompts";
import type { CommandPreview } from "../../src/server/features/commands";
import { api } from "../connection/api";
import { Select, Tag } from "../ui/controls";
import { Field } from "../ui/fields";
import { ask, askText, confirmAction, type Done, Modal } from "../ui/modal";
import { attempt, notify } from "../ui/toasts";

type Call = NonNullable<CommandPreview["call"]>;

export function spacedHex(hex: string): string {
  return hex.toUpperCase().replace(/..(?=.)/g, "$& ");
}

/** Asks for whatever the command lacks, has a critical one confirmed, and sends it once. `review` always asks first. */
export async function sendCommand(written: string, { review = false } = {}): Promise<void> {
  const answers: string[] = [];
  for (const question of questionsIn(written)) {
    const answer = await askText("Command", question);
    if (answer === undefined) return;
    answers.push(answer);
  }
  const preview = await attempt(api.post<CommandPreview>("commands/preview", { text: written, answers }));
  if (!preview) return;
  const { call } = preview;
  let text: string | undefined = preview.text;
  if (call && (review || call.needsConfirmation || call.values.includes(null)))
    text = await ask<string>((done) => <CommandForm call={call} done={done} />);
  else if (review && !(await confirmAction("Send a command", text, "Send"))) return;
  if (text !== undefined) await attempt(post(text, !!call?.needsConfirmation));
}

async function post(text: string, confirmed: boolean): Promise<void> {
  // With an id, not even a browser that repeats a request by itself can send the command twice.
  const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const { outcome, reason } = await api.post<CommandRecord>("commands", { text, confirmed, id });
  if (reason) throw new Error(`${text}: ${reason}`);
  notify(`${outcome === "sent" ? "Sent" : "Done:"} ${text}`);
}

function hintOf({ low, high, type }: CommandSummary["arguments"][number]): string {
  return low !== undefined || high !== undefined ? `${low ?? "…"} to ${high ?? "…"}` : type;
}

/** Sends exactly the text whose bytes it shows. */
function CommandForm({
  call: { command, values: given, needsConfirmation },
  done,
}: {
  call: Call;
  done: Done<string>;
}): ReactElement {
  const [values, setValues] = useState(given.map((value) => value ?? ""));
  const [shown, setShown] = useState<{ values: string[]; preview: CommandPreview }>();
  useEffect(() => {
    let isWanted = true;
    void attempt(api.post<CommandPreview>("commands/preview", { text: command.mnemonic, values })).then(
      (preview) => isWanted && preview && setShown({ values, preview }),
    );
    return () => {
      isWanted = false;
    };
  }, [command, values]);
  const preview = shown?.values === values ? shown.preview : undefined;
  const isFilled = command.arguments.every(({ type }, index) => type === "text" || values[index] !== "");
  return (
    <Modal
      title={command.mnemonic}
      action="Send"
      className="medium"
      hazard={needsConfirmation}
      disabled={!preview?.call?.bytes}
      onSubmit={() => done(preview?.text)}
      onCancel={() => done()}
    >
      <p className="muted">
        {command.critical && <Tag tone="danger">Critical</Tag>} {command.description}
      </p>
      {command.arguments.map((argument, index) => (
        <Field key={argument.name} label={argument.name}>
          {argument.enums.length > 0 && argument.low === undefined && argument.high === undefined ? (
            <Select
              value={values[index] ?? ""}
              options={argument.enums}
              onChange={(value) => setValues(values.with(index, value))}
            />
          ) : (
            <input
              className="grow"
              data-autofocus={index === 0 || undefined}
              title={argument.description}
              placeholder={hintOf(argument)}
              value={values[index]}
              onChange={(event) => setValues(values.with(index, event.target.value))}
            />
          )}
        </Field>
      ))}
      <output className="command-bytes mono" aria-label="Bytes">
        {preview?.call?.bytes ? (
          `${preview.text}\n${spacedHex(preview.call.bytes)}`
        ) : (
          <span className="danger">{isFilled && preview?.call?.fault}</span>
        )}
      </output>
    </Modal>
  );
}
