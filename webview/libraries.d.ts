declare module '*.css';

declare module 'svgcanvas' {
  /** It has the methods of a canvas's context, and keeps what they draw as SVG. */
  export class Context {
    constructor(size: { width: number; height: number });
    getSvg(): SVGSVGElement;
  }
}
