import type { ChildProcess } from "node:child_process";
import { ConflictError } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import { BLOCKS_FRAME, FrameReader, jsonFrame } from "./frames.js";
import { endProcess } from "./launch-python.js";

export interface HostListener {
  /** A request, or a notification, whose result is dropped. */
  serve(method: string, params: unknown, withdrawn: AbortSignal): unknown;
  blocks(body: Buffer): void;
  failed(text: string): void;
}

interface Message {
  readonly id?: number;
  readonly method?: string;
  readonly params?: { readonly call?: number };
  readonly reply?: number;
  readonly result?: unknown;
  readonly error?: string;
}

/** Calls in both directions over the pipe to one host process. */
export class HostConnection {
  /** Resolves with the way that the process ended. */
  readonly ended: Promise<string>;
  private isOpen = true;
  private nextId = 1;
  private readonly calls = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private readonly serving = new Map<number, AbortController>();

  constructor(
    readonly child: ChildProcess,
    private readonly listener: HostListener,
  ) {
    const reader = new FrameReader();
    child.stdout?.on("data", (chunk: Buffer) => {
      for (const [kind, body] of reader.read(chunk)) this.receive(kind, body);
    });
    this.ended = new Promise((resolve) => {
      child.once("exit", (status, signal) => {
        const close = (): void => {
          clearTimeout(timer);
          this.close();
          resolve(signal ? `signal ${signal}` : `status ${status}`);
        };
        // Its last words are still in the pipes, but a program that it started may hold those open.
        const timer = setTimeout(close, 200);
        child.once("close", close);
      });
    });
  }

  call<Result = void>(method: string, params: object = {}): Promise<Result> {
    if (!this.isOpen) return Promise.reject(new ConflictError("Python has ended"));
    const id = this.nextId++;
    this.write(jsonFrame({ id, method, params }));
    return new Promise((resolve, reject) =>
      this.calls.set(id, { resolve: (result) => resolve(result as Result), reject }),
    );
  }

  write(frame: Buffer): void {
    if (this.isOpen) this.child.stdin?.write(frame);
  }

  /** Holds the scripts back, by not reading from them, until the promise settles. */
  pauseUntil(promise: Promise<void>): void {
    this.child.stdout?.pause();
    void promise.then(() => this.child.stdout?.resume());
  }

  async end(): Promise<void> {
    endProcess(this.child);
    await this.ended;
  }

  private receive(kind: number, body: Buffer): void {
    if (!this.isOpen) return;
    try {
      if (kind === BLOCKS_FRAME) this.listener.blocks(body);
      else this.dispatch(JSON.parse(body.toString()) as Message);
    } catch (error) {
      this.listener.failed(causeOf(error));
    }
  }

  private dispatch({ id, method, params, reply = 0, result, error }: Message): void {
    if (method === undefined) {
      const call = this.calls.get(reply);
      this.calls.delete(reply);
      if (error === undefined) call?.resolve(result);
      else call?.reject(new ConflictError(error));
    } else if (method === "withdraw") {
      this.serving.get(params?.call ?? 0)?.abort();
    } else if (id === undefined) {
      this.listener.serve(method, params, NEVER_WITHDRAWN);
    } else {
      void this.answer(id, method, params);
    }
  }

  private async answer(id: number, method: string, params: unknown): Promise<void> {
    const withdrawal = new AbortController();
    this.serving.set(id, withdrawal);
    try {
      this.write(jsonFrame({ reply: id, result: await this.listener.serve(method, params, withdrawal.signal) }));
    } catch (error) {
      this.write(jsonFrame({ reply: id, error: causeOf(error) }));
    } finally {
      this.serving.delete(id);
    }
  }

  private close(): void {
    this.isOpen = false;
    for (const stream of this.child.stdio) stream?.destroy();
    for (const withdrawal of this.serving.values()) withdrawal.abort();
    for (const { reject } of this.calls.values()) reject(new ConflictError("Python ended meanwhile"));
    this.calls.clear();
  }
}

const NEVER_WITHDRAWN = new AbortController().signal;
