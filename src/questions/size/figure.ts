export const FIGURE = (): [] => [];
