import { WifiOff } from "lucide-react";
import type { ReactElement } from "react";
import { live } from "../connection/live";
import { useStore } from "../ui/store";

const TEXTS = {
  lost: "The connection to the station is lost, so nothing here is live. Reconnecting…",
  refused: "The station has restarted with a new token, so nothing here is live. Open the address that it printed.",
};

export function ConnectionBanner(): ReactElement | null {
  const state = useStore(live.state);
  if (state === "online" || state === "connecting") return null;
  return (
    <div className="banner row" role="alert">
      <WifiOff />
      {TEXTS[state]}
    </div>
  );
}
