import { createContext, type ReactNode } from "react";

export interface ContentProps {
  readonly file: string;
  readonly zoom?: number;
}

/** What a window's content has to say about its frame. */
export interface FrameWishes {
  readonly title?: string;
  /** It has no caption, and so cannot be moved. */
  readonly isBare?: boolean;
  /** It fills the page, in this browser only. */
  readonly fills?: boolean;
  readonly tools?: ReactNode;
}

export const FrameContext = createContext<(wishes: FrameWishes) => void>(() => {});
