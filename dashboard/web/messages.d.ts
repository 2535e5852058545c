// Written by `make messages` from dashboard/messages.py, which explains them.
// deno-lint-ignore-file
declare namespace Lab {
  type Piece<Content> = Content & { key: string };
  interface SetValues {
    type: "set";
    values: Record<string, string | number>;
    played?: Record<string, string | number> | null;
  }
  interface Choose {
    type: "preset" | "page";
    name: string;
  }
  interface OpenLink {
    type: "open" | "return";
    query: string;
    fragment?: string;
  }
  interface Command {
    type: "reset" | "leave-lesson" | "plots" | "cancel" | "resume";
  }
  interface FetchAhead {
    type: "ahead";
    name: string;
    positions: Array<string>;
    token: number;
  }
  interface FetchGallery {
    type: "gallery";
    token: number;
  }
  type ForVisit = SetValues | Choose | OpenLink | Command | FetchAhead | FetchGallery;
  interface Seen {
    token?: number;
    time?: number | null;
    size?: Array<number> | null;
    base?: string;
    viewpoint?: string;
  }
  interface TakeLink {
    token?: number;
    time?: number | null;
    size?: Array<number> | null;
    base?: string;
    viewpoint?: string;
    type: "share";
  }
  interface TakePython {
    token?: number;
    time?: number | null;
    size?: Array<number> | null;
    base?: string;
    viewpoint?: string;
    type: "python";
  }
  interface TakeFile {
    token?: number;
    time?: number | null;
    size?: Array<number> | null;
    base?: string;
    viewpoint?: string;
    type: "download";
    file: string;
    lesson?: string;
  }
  interface HandOver {
    token?: number;
    time?: number | null;
    size?: Array<number> | null;
    base?: string;
    viewpoint?: string;
    type: "handover";
    name: string;
  }
  type ForTaking = TakeLink | TakePython | TakeFile | HandOver;
  interface ChangeSweep {
    type: "sweep";
    fields: Record<string, string | number>;
  }
  interface SweepCommand {
    type: "sweep-close" | "sweep-stop" | "sweep-resume" | "sweep-film-stop";
  }
  interface PinCommand {
    type: "pin-remove" | "pin-open";
    index: number;
  }
  interface ArrangePins {
    type: "pin-layout";
    layout: string;
  }
  interface AskOfView {
    token?: number;
    time?: number | null;
    size?: Array<number> | null;
    base?: string;
    viewpoint?: string;
    type: "pin" | "pin-table" | "sweep-table" | "sweep-film";
  }
  type ForQuestions = ChangeSweep | SweepCommand | PinCommand | ArrangePins | AskOfView;
  type Request = SetValues | Choose | OpenLink | Command | FetchAhead | FetchGallery | TakeLink | TakePython | TakeFile | HandOver | ChangeSweep | SweepCommand | PinCommand | ArrangePins | AskOfView;
  interface Published {
    url?: string;
    carries?: boolean;
    notes: Array<string>;
  }
  interface Answer {
    error?: string;
    caveat?: string;
    url?: string;
    rows?: Array<string> | null;
    local?: boolean;
    published?: Published;
    code?: string;
    name?: string;
    content?: Uint8Array<ArrayBuffer>;
    notes?: Array<string>;
    packed?: Uint8Array<ArrayBuffer>;
  }
  interface Reply {
    error?: string;
    caveat?: string;
    url?: string;
    rows?: Array<string> | null;
    local?: boolean;
    published?: Published;
    code?: string;
    name?: string;
    content?: Uint8Array<ArrayBuffer>;
    notes?: Array<string>;
    packed?: Uint8Array<ArrayBuffer>;
    type: string;
    token: number | null;
  }
  interface LessonPlace {
    name: string;
    title: string;
    step: number;
    count: number;
    textOnly: boolean;
  }
  interface Chrome {
    page: string;
    heading: string;
    html: string;
    formula: string;
    pages: Array<[string, string, string, string]>;
    lessons: Array<[string, string, string]>;
    lesson: LessonPlace | null;
    modes: Array<string>;
    presets: Array<string>;
    pictures: Array<string>;
    widths: Array<number>;
    tools: number;
    plots: string | null;
    standalone: boolean;
  }
  interface Control {
    kind: "button" | "switch" | "one" | "several" | "number" | "text";
    name: string;
    label: string;
    tip: string;
    options?: Array<[string, string]>;
    colour?: string | null;
    stops?: Array<number>;
    range?: [number, number, number];
  }
  interface ControlSection {
    heading: string;
    controls: Array<Control>;
  }
  interface ControlPanel {
    main: Array<Control>;
    sections: Array<ControlSection>;
  }
  interface Progress {
    fraction: number | null;
    activity: string;
  }
  interface State {
    values: Record<string, string>;
    link: string;
    preset: string | null;
    working: Progress | null;
    error: string;
    stale: boolean;
    notes: Array<string>;
    warnings: Array<string>;
    playable: boolean;
    downloads: Array<[string, string, Array<string>]>;
    targets: Array<string>;
    backdrop: boolean;
    entry: number;
    acknowledged: number;
    lacking?: Array<string>;
    elsewhere?: string;
    fragment?: string;
  }
  interface SweepSettings {
    fields: Record<string, string>;
    label: string;
    shown: Array<string>;
    offered: Array<string>;
    most: number;
    positions: Array<string>;
    done: number;
    working: boolean;
    stopped: string;
    stale: boolean;
    notes: Array<string>;
  }
  interface SweepPlace {
    x?: number | null;
    y?: Array<number>;
  }
  interface SweepNews {
    settings: Piece<SweepSettings>;
    sliders: Piece<Array<[string, string]>>;
    chart: Record<string, any>;
    figure: Piece<any> | null;
    here: SweepPlace;
    fault: string;
  }
  interface PinRow {
    caption: string;
    colour: string;
    state: string;
    cells: Array<string>;
  }
  interface PinTable {
    headings: Array<string>;
    rows: Array<PinRow>;
  }
  interface PinsNews {
    comparison: PinTable | null;
    layout: string;
    working: boolean;
    notes: Array<string>;
  }
  interface QuestionsNews {
    canSweep: boolean;
    canPin: boolean;
    sweep: SweepNews | null;
    pins: PinsNews;
    isStored?: boolean;
  }
  interface News {
    chrome: Piece<Chrome>;
    controls: Piece<ControlPanel>;
    state: State;
    questions: QuestionsNews;
  }
}
