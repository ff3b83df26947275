import { z } from "zod";
import { type Services, service } from "../../scripting/service.js";
import type { RunningStation } from "../running-station.js";

/** What GseosSys, GseosMsgWindow and Gseos ask of the desktop. */
export function windowServices({ workspace }: RunningStation): Services {
  return {
    activatePage: service({ name: z.string() }, ({ name }) => workspace.showPage(name)),
    window: service(
      { caption: z.string(), action: z.enum(["close", "minimize", "maximize", "restore", "print"]) },
      ({ caption, action }) => workspace.act(workspace.windowCalled(caption), action),
    ),
    messageWindow: service({ action: z.enum(["open", "close", "print"]) }, ({ action }) => {
      workspace.openWindow("messages");
      if (action !== "open") workspace.act(workspace.windowCalled("messages"), action);
    }),
  };
}
