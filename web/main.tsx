import "@fontsource-variable/inter/wght.css";
import "@fontsource-variable/jetbrains-mono/wght.css";
import "./ui/theme.css";
import "./ui/controls.css";
import { createRoot } from "react-dom/client";
import { live } from "./connection/live";
import { App } from "./shell/app";
import { followTheme } from "./ui/theme";

// The server has put the token in a cookie; it should not stay in the address bar or in bookmarks.
history.replaceState(null, "", location.pathname + location.hash);
followTheme();
live.connect();
const container = document.getElementById("app");
if (container) createRoot(container).render(<App />);
