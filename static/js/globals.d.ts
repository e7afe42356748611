/** What Dash and Plotly put on the window. */
declare const dash_clientside: { set_props(id: string, props: object): void };
declare const React: {
  Fragment: unknown;
  createElement(type: unknown, props: object | null, ...children: unknown[]): unknown;
  useState<T>(first: T): [T, (update: (old: T) => T) => void];
  useLayoutEffect(effect: () => () => unknown, dependencies: unknown[]): void;
};
declare const ReactDOM: { flushSync(changes: () => void): void };
declare const Plotly: {
  react(graph: Element, figure: object): Promise<unknown>;
  Plots: { resize(graph: Element): void };
  update(graph: HTMLElement, traces: object, layout: object): Promise<unknown>;
  toImage(figure: object, options: { format: string; width: number; height: number }): Promise<string>;
};
interface String {
  toWellFormed?(): string;
}
