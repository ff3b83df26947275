import { z } from "zod";
import { InputError } from "../../files/diagnostics.js";
import { confineToProject, projectPath } from "../../files/paths.js";
import { editablePath } from "../../project/project-editing.js";
import { DESKTOP_CHANGE } from "../../screens/desktop.js";
import { SCREEN } from "../../screens/screen.js";
import type { RunningStation } from "../../station/running-station.js";
import { name, route } from "../route.js";
import { feedTopic, stateTopic } from "../topic.js";

function desktopOf({ workspace, project }: RunningStation) {
  const { desktop, summons, file, recentFiles } = workspace;
  return { desktop, summons, file: file && projectPath(project.configuration.root, file), recentFiles };
}

function screenOf({ workspace, project }: RunningStation, file: string) {
  return workspace.screens.get(confineToProject(project.configuration.root, file));
}

export const routes = [
  route("GET /api/desktop", "The pages and their windows", {}, (_, { station }) => desktopOf(station)),
  route(
    "POST /api/desktop",
    "Change the desktop, and give it as it then is",
    { change: DESKTOP_CHANGE },
    ({ change }, { station }) => {
      const { workspace, project } = station;
      if (change.action === "open")
        workspace.openWindow(
          change.kind,
          change.file && confineToProject(project.configuration.root, change.file),
          change.page,
        );
      else workspace.change(change);
      return desktopOf(station);
    },
  ),
  route("POST /api/desktop/save", "Save the desktop as a .dt file", { file: name }, ({ file }, { station }) =>
    station.workspace.saveAs(editablePath(station.project, file)),
  ),
  route(
    "GET /api/screen",
    "A screen with its revision, or why it cannot be read",
    { file: name },
    ({ file }, { station }) => screenOf(station, file),
  ),
  route(
    "PUT /api/screen",
    "Save a screen, unless its file is no longer at this revision; that of a new file is empty",
    { file: name, revision: z.string(), screen: SCREEN },
    ({ file, revision, screen }, { station }) => ({
      revision: station.workspace.screens.save(editablePath(station.project, file), screen, revision),
    }),
  ),
];

export const topics = {
  desktop: stateTopic("As GET /api/desktop", 50, {}, (_, station) => desktopOf(station)),
  screen: feedTopic("As GET /api/screen, whenever the file changes", { file: name }, ({ file }, station) => {
    const path = confineToProject(station.project.configuration.root, file);
    let sent: unknown;
    let nextLook = 0;
    return {
      poll() {
        if (performance.now() < nextLook) return undefined;
        nextLook = performance.now() + 300;
        const loaded = station.workspace.screens.get(path);
        const isNews = loaded !== sent;
        sent = loaded;
        return isNews ? loaded : undefined;
      },
    };
  }),
  log: feedTopic("The end of a log file, then each addition", { file: name }, ({ file }, { logs, project }) => {
    // Viewers may follow this, and must not get at other files by it.
    if (!/\.(log|txt)$/i.test(file)) throw new InputError("a log's name ends in .log or .txt");
    return { poll: logs.backlogOf(confineToProject(project.configuration.root, file)).reader() };
  }),
};
