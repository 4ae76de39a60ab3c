import { Markup } from '../io/markup';

/** One sheet for the screen and for paper. A fixed element is printed on every page. */
export const STYLE = new Markup(`
@page { margin: 15mm 16mm 17mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt system-ui, sans-serif; color: #505966 } }
body { font: 10pt/1.45 system-ui, sans-serif; color: #15191f; background: #fff; max-width: 180mm; margin: 10mm auto; font-variant-numeric: tabular-nums; -webkit-print-color-adjust: exact; print-color-adjust: exact }
header { display: flex; gap: 8mm; justify-content: space-between; align-items: flex-start; padding-bottom: 3mm; margin-bottom: 3mm; border-bottom: 2px solid #15191f }
header img { flex: none; max-width: 50mm; max-height: 20mm }
h1, h2, h3, p, li { overflow-wrap: anywhere } h1 { font-size: 20pt; line-height: 1.2; margin: 0 }
h2 { font-size: 13pt; margin: 7mm 0 2mm; border-bottom: 1px solid #c5cad2 } h3 { font-size: 10.5pt; margin: 4mm 0 0 } h2, h3 { break-after: avoid }
p { margin: 1.5mm 0 } ul { margin: 1.5mm 0; padding-left: 5mm } li + li { margin-top: 1.5mm } small, th, figcaption { color: #505966 } small, figcaption { font-size: 8.5pt }
figure, tr, li, .together { break-inside: avoid } figure { margin: 2mm 0 } .site { font-size: 13pt; margin: 1mm 0 0 } .prose { white-space: pre-wrap }
table { border-collapse: collapse; width: 100%; font-size: 8.5pt } th { font-weight: 600 }
th, td { text-align: left; padding: 1mm 3mm 1mm 0; border-bottom: 1px solid #e4e7eb; vertical-align: top; white-space: nowrap }
.figure { text-align: right; padding-right: 4mm } .words { white-space: pre-wrap; overflow-wrap: anywhere; min-width: 18mm } th[scope=row] { width: 32mm }
.dense { font-size: 7.5pt } .dense :is(th, td) { padding-right: 2.5mm }
.simulated { margin: 4mm 0; padding: 2.5mm 4mm; border: 3px solid #b91c1c; color: #b91c1c; font-size: 13pt; font-weight: 700; text-align: center }
.watermark { position: fixed; inset: 0; display: grid; place-content: center; overflow: hidden; pointer-events: none }
.watermark b { font-size: 72pt; color: #b91c1c; opacity: 0.11; transform: rotate(-35deg) }
.warnings { margin: 4mm 0; padding: 2mm 4mm; border: 1px solid #b45309; border-left-width: 5px; background: #fff7ed } .bad { color: #b91c1c } .good, .bad { font-weight: 700 }
figure > svg, figure > img { width: 100%; display: block } figure > img { max-height: 115mm; object-fit: contain } text { font-size: 14px; fill: #39414d }
.name { font-weight: 700; fill: #15191f; stroke: #fff; stroke-width: 4; paint-order: stroke }
.grid, .frame, .mean, .peak, .limit, .ink { fill: none; stroke-linejoin: round } .grid { stroke: #dfe3e8 } .frame { stroke: #77808c }
.mean { stroke: #1d4ed8 } .peak { stroke: #d97706 } .limit { stroke: #b91c1c; stroke-width: 2 } .ink { stroke: #15191f; stroke-width: 2.5 }
.history { stroke-width: 1.5; stroke-linecap: round } .marker { stroke: #15191f; stroke-dasharray: 2 4 }
.bar { fill: #1d4ed8 } .bound { fill: #8ea7ec } .excess { fill: #d97706 } .withheld { fill: #d5d9df } .channel { fill: #1d4ed81a } .region { fill: #15191f22; fill-rule: evenodd; stroke: #15191f; stroke-width: 1.5; stroke-dasharray: 5 3 }
.wedge { fill: #7c3aed14 } .bearing { stroke: #7c3aed; stroke-width: 1.5 } .stand { fill: #fff; stroke: #7c3aed; stroke-width: 2.5 }
.where { white-space: nowrap } .pin { fill: #1d4ed8; stroke: #fff; stroke-width: 2 } article { margin-top: 12mm } .caption { font-size: 11.5pt; margin-bottom: 2mm }
.part { font-size: 16pt; border-bottom: 2px solid #15191f } article h2:not(.part) { font-size: 11.5pt; margin-top: 5mm } article .simulated { margin: 2mm 0; padding: 1mm; border-width: 2px; font-size: 10pt }
article { counter-increment: part } article:is(.snapshot, .recording, .storey) { break-before: page }
article h2:not(.part)::after { content: 'Part ' counter(part); float: right; font-size: 9pt; font-weight: normal; color: #555 }
.lead { break-after: avoid } .narrow table { width: auto; min-width: 40% }
.coarse { image-rendering: pixelated } .scale { display: block; text-align: right; font-size: 8.5pt } .scale svg { width: 40mm }
@media print { body { margin: 0 auto } }`);
