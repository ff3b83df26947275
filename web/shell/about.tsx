import type { ReactElement } from "react";
import { apiUrl } from "../connection/api";
import { useTopic } from "../connection/hooks";
import { live } from "../connection/live";
import { Button } from "../ui/controls";
import { ask, Modal } from "../ui/modal";

export function showAbout(): Promise<unknown> {
  return ask((done) => <About done={done} />);
}

function About({ done }: { done(): void }): ReactElement {
  const { project, umbilicalVersion, hasSplashImage } = live.session.get() ?? {};
  const python = useTopic("python");
  return (
    <Modal title={`Umbilical ${umbilicalVersion}`} onCancel={() => done()}>
      {hasSplashImage && <img src={apiUrl("image")} alt="" className="splash" />}
      <p>{`${project?.title} ${project?.version}\nPython: ${python?.version ?? python?.state ?? ""}`}</p>
      <p className="muted">
        An open ground-test system, under the MIT licence. It runs GSEOS projects, and is independent of GSEOS and its
        maker.
      </p>
      <footer className="row">
        <Button onClick={() => done()}>Close</Button>
      </footer>
    </Modal>
  );
}
