import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { script, scripted } from "./support/scripts.js";

const BUTTONS = "MB_OK MB_OKCANCEL MB_RETRYCANCEL MB_YESNO MB_YESNOCANCEL IDOK IDCANCEL IDRETRY IDYES IDNO";
const ICONS = "MB_ICONEXCLAMATION MB_ICONINFORMATION MB_ICONQUESTION MB_ICONSTOP";
const COLORS = "BLACK BLUE GREEN CYAN RED MAGENTA BROWN LTGRAY GRAY LTBLUE LTGREEN LTCYAN LTRED LTMAGENTA YELLOW WHITE";
const HOOK = "bEnable Delete dwCnt strName";

/** The names of GSEOS 5.2's Python interface, by the expression that holds them. */
const NAMES = {
  In: "send Decoders Monitors",
  Conversion: "",
  Decoder: "Decoder DecoderError",
  'Decoder.Decoder("D", print, [])': HOOK,
  Gseos: `FileMenu FileOpenDialog GetInstance GetProjectPath help InputDialog InputDialogModeless Log LogReload LogSave
    MakePathRelative MessageBox MessageBoxModeless PumpWaitingMessages SetActiveDesktopPage SetStatusText ShellExecute
    WaitDialog REG_FILENEW REG_FILEOPEN REG_FILEAPPEND REG_FILESAVEAS BOLD ITALIC UNDERLINE ${COLORS} ${BUTTONS} ${ICONS}`,
  GseosBDM: "EnableDataSource",
  GseosBlocks: "Blocks BlocksByHandle GBlockProps",
  'GseosBlocks.Blocks["In"]': "Block Items EnableSelect",
  GseosCmd: "batchstart batchstop msg send sound winexec",
  GseosConsole: "off on write",
  GseosConvert: "ftol ltof signed",
  GseosMsgWindow: "BringToTop Clear Close New Print",
  GseosNet: `ClientConnect ClientDisconnect ClientStatus Disable Enable IsEnabled ServerReset ServerStatus NOTCONNECTED
    CONNECTING CONNECTED LISTEN`,
  GseosRecorder: `AddPlaybackBlock AddRecordBlock GetDataPath GetPlaybackBlocks GetPrefix GetRecordBlocks IsPlayingBack
    IsRecording RemovePlaybackBlock RemoveRecordBlock SetDataPath SetPrefix StartRecording StopRecording`,
  GseosSys: "FileAppend FileOpen StartApplication WindowClose WindowMaximize WindowMinimize WindowPrint WindowRestore",
  GseosTextRef: "fGetItem fGetText",
  Histogram: "Histogram1D Histogram2D",
  'Histogram.Histogram1D("H", "In.Data", "Out.Data", 0, 8)': `bAutoscale Clear dwRange ${HOOK}`,
  Monitor: "Monitor MonitorError",
  'Monitor.Monitor("M", print)': HOOK,
  Sequencer: `Sequencer AbortError TimeoutError INFINITE RUNNING STOPPED DELETED ${BUTTONS} ${ICONS}`,
  'Sequencer.Sequencer("S", print, None, 0)': "Delete InputDialog MessageBox Sleep Start Stop Wait wStatus",
};

describe("the GSEOS modules", () => {
  it("have every name, and a doc string on all that can be called", async () => {
    const { python } = await scripted();
    const walk = script`
      for holder, names in ${JSON.stringify(NAMES)}.items():
          thing = eval(holder)
          for name in names.split():
              if not hasattr(thing, name):
                  print("missing", holder, name)
              elif callable(getattr(thing, name)) and not getattr(thing, name).__doc__:
                  print("undocumented", holder, name)
          if type(thing) is type(Gseos) and not thing.__doc__:
              print("undocumented", holder)
      print("walked")
    `;
    expect(await python(walk)).toBe("walked");
  });

  it("run links, logs, conversions and other programs", async () => {
    const { python, folder } = await scripted({}, "[Net]\nDoor = Server\n[Door]\nPort = 0\nDestination = In");
    expect(await python("print(GseosNet.ServerStatus('Door') == GseosNet.LISTEN, GseosNet.IsEnabled())")).toBe(
      "True False",
    );
    expect(await python("GseosNet.Enable(); print(GseosNet.IsEnabled())")).toBe("True");
    expect(await python("GseosNet.ClientStatus('Window')")).toContain("RuntimeError");
    expect(
      await python("print(GseosConvert.ftol(-2.0), GseosConvert.ltof(0x3FC00000), GseosConvert.signed(0x1FE, 7))"),
    ).toBe("-1073741824 1.5 -2");
    await python("Gseos.Log('a.log', 'one '); Gseos.Log('a.log', 'two', Gseos.RED)");
    expect(readFileSync(join(folder, "a.log"), "utf8")).toBe("one two");
    await python(
      `import sys; GseosCmd.winexec('"%s" -c "open(\\'made\\', \\'w\\').write(\\'; &\\')"' % sys.executable)`,
    );
    await expect.poll(() => readFileSync(join(folder, "made"), "utf8")).toBe("; &");
    expect(await python("GseosCmd.winexec('no-such-program')")).toContain("RuntimeError");
  });
});
