import "./overlays.css";
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { Button, classes } from "./controls";
import { Store, useStore } from "./store";

interface ModalProps {
  readonly title: string;
  /** The main button's label. Without one the children bring their own buttons. */
  readonly action?: string;
  /** Enter then cancels: a hazard takes a deliberate click. */
  readonly hazard?: boolean;
  readonly disabled?: boolean;
  readonly className?: string;
  readonly modeless?: boolean;
  readonly children: ReactNode;
  onSubmit?(): void;
  onCancel?(): void;
}

export function Modal({
  title,
  action,
  hazard,
  disabled,
  className,
  modeless,
  children,
  onSubmit,
  onCancel,
}: ModalProps): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const element = dialog.current;
    // A modeless dialog must not take the keys from whatever the operator is typing.
    if (modeless) element?.setAttribute("open", "");
    else element?.showModal();
    if (!modeless) element?.querySelector<HTMLElement>("[data-autofocus]")?.focus();
    return () => element?.close();
  }, [modeless]);
  return (
    <dialog
      ref={dialog}
      className={classes("modal", className)}
      aria-label={title}
      onCancel={(event) => {
        event.preventDefault();
        onCancel?.();
      }}
    >
      <form
        className="column"
        onSubmit={(event) => {
          event.preventDefault();
          if (!disabled && !hazard) onSubmit?.();
        }}
      >
        <h2>{title}</h2>
        {children}
        {action && (
          <footer className="row">
            <Button onClick={onCancel} data-autofocus={hazard || undefined}>
              Cancel
            </Button>
            <Button
              type={hazard ? "button" : "submit"}
              look={hazard ? "hazard" : "primary"}
              disabled={disabled}
              onClick={hazard ? onSubmit : undefined}
            >
              {action}
            </Button>
          </footer>
        )}
      </form>
    </dialog>
  );
}

/** Ends a dialog; with nothing, as cancelled. */
export type Done<Answer> = (answer?: Answer) => void;

const open = new Store<readonly { readonly id: number; readonly content: ReactNode }[]>([]);
let nextId = 1;

/** Shows a dialog in this browser alone, and gives its answer. */
export function ask<Answer>(render: (done: Done<Answer>) => ReactNode): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const id = nextId++;
    const content = render((answer) => {
      open.update((shown) => shown.filter((other) => other.id !== id));
      resolve(answer);
    });
    open.update((shown) => [...shown, { id, content }]);
  });
}

export function Modals(): ReactElement {
  return (
    <>
      {useStore(open).map(({ id, content }) => (
        <div key={id}>{content}</div>
      ))}
    </>
  );
}

export async function confirmAction(title: string, text: ReactNode, action: string): Promise<boolean> {
  const answer = await ask<boolean>((done) => (
    <Modal title={title} action={action} hazard onSubmit={() => done(true)} onCancel={() => done()}>
      <p>{text}</p>
    </Modal>
  ));
  return answer === true;
}

export function askText(title: string, label: string, initial = ""): Promise<string | undefined> {
  return ask<string>((done) => <TextQuestion title={title} label={label} initial={initial} done={done} />);
}

function TextQuestion({
  title,
  label,
  initial,
  done,
}: {
  title: string;
  label: string;
  initial: string;
  done: Done<string>;
}): ReactElement {
  const [text, setText] = useState(initial);
  return (
    <Modal title={title} action="OK" onSubmit={() => done(text)} onCancel={() => done()}>
      <label className="column">
        {label}
        <input
          data-autofocus
          value={text}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setText(event.target.value)}
        />
      </label>
    </Modal>
  );
}
