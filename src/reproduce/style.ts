export const STYLE = `
body { font: 16px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 68rem; margin: auto; padding: 1rem; }
body { overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; margin-bottom: 0; }
h2 { margin-top: 2.2rem; border-bottom: 2px solid #ddd; }
h3 { font-size: 1.05rem; margin: 1.6rem 0 0.5rem; }
pre { background: #f3f4f6; padding: 0.5rem 0.7rem; font-size: 0.85rem; white-space: pre-wrap; }
small, .note { display: block; color: #555; font-size: 0.82rem; margin: 0; }
summary { cursor: pointer; margin-top: 0.5rem; }
a { color: #00559c; }
figure { margin: 1.2rem 0; }
figcaption { color: #555; font-size: 0.9rem; }
img { max-width: 100%; }
.headline { font-size: 1.4rem; font-weight: 600; margin: 0.6rem 0; }
.reason td { color: #555; font-size: 0.82rem; background: #f7f8f9; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: 0.3rem 0.5rem; text-align: left; vertical-align: top; border-bottom: 1px solid #e4e4e4; }
th, .number, .verdict, .data { white-space: nowrap; }
.data { font-size: 0.8rem; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.scroll { overflow-x: auto; }
.verdicts .number, .verdicts .verdict { width: 6rem; }
.verdict { font-weight: 600; }
.pass { color: #00664a; }
.fail { color: #b3261e; }
@media (max-width: 40rem) {
  .verdicts thead { display: none; }
  .verdicts tr { display: grid; grid-template-columns: 3rem 1fr 1fr 1fr; border-bottom: 1px solid #e4e4e4; }
  .verdicts tr td:nth-child(n) { width: auto; }
  .verdicts td { border: 0; padding: 0.3rem 0.2rem; text-align: left; }
  .verdicts .reason { display: block; }
  .verdicts .reason td { display: block; padding: 0.4rem; }
  .verdicts .verdict { grid-row: span 2; }
  .verdicts .claim { grid-column: span 3; }
  .verdicts .number::before { content: attr(data-name); display: block; color: #555; font-size: 0.75rem; }
}
`;
