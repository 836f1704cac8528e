"""The report's style sheet: an A4 page on screen and on paper."""

from dashboards import design_html, theme

CSS = f"""
{design_html.CSS}
@page {{
  size: A4; margin: 15mm 14mm 16mm;
  @bottom-right {{ content: counter(page) " / " counter(pages); font: 9px {theme.FONT}; }}
}}
* {{ box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }}
body {{ margin: 0; background: {theme.BACKDROP}; color: {theme.INK}; font: 13px/1.45 {theme.FONT}; }}
main {{
  max-width: 920px; margin: 24px auto; padding: 44px 52px; background: {theme.PAPER};
  box-shadow: 0 1px 6px #0002; overflow-wrap: break-word;
}}
header {{ padding-bottom: 12px; border-bottom: 3px solid {theme.BRAND}; }}
header p {{ margin: 0; color: {theme.MUTED}; }}
header p:first-child {{
  display: flex; justify-content: space-between; font-size: 11px; letter-spacing: .08em;
  text-transform: uppercase;
}}
header b {{ color: {theme.ACCENT}; }}
h1 {{ margin: 8px 0 2px; font-size: 25px; line-height: 1.2; color: {theme.BRAND}; }}
h2 {{
  margin: 28px 0 10px; padding-bottom: 4px; border-bottom: 1px solid {theme.BRAND}; font-size: 16px;
  color: {theme.BRAND}; counter-increment: chapter;
}}
h2::before {{ content: counter(chapter); display: inline-block; width: 1.5em; color: {theme.ACCENT}; }}
p {{ margin: 8px 0; }}
dl {{ display: grid; grid-template-columns: 8.5em minmax(0, 1fr); gap: 3px 12px; margin: 0; }}
dt {{ color: {theme.MUTED}; }}
dd {{ margin: 0; }}
pre {{ margin: 0; padding: 10px 12px; background: {theme.BACKDROP}; font-size: 11px; white-space: pre-wrap; }}
footer {{ margin-top: 28px; padding-top: 8px; border-top: 1px solid {theme.RULE}; }}
.vb-verdict {{ margin: 10px 0; }}
.vb-checks td:first-child small, .vb-values .vb-source {{ display: inline; margin-left: 6px; }}
.vb-checks td:nth-child(2) {{ width: 24%; }}
.vb-checks td:nth-child(3) {{ width: 8em; }}
.vb-checks td:nth-child(3) b {{
  display: flex; flex-direction: row-reverse; gap: 6px; align-items: baseline;
}}
.tiles {{ display: flex; flex-wrap: wrap; gap: 8px; margin: 10px 0; }}
.tiles > div {{
  display: flex; flex: 1 1 130px; flex-direction: column; padding: 8px 12px; border: 1px solid {theme.RULE};
  border-radius: 4px;
}}
.tiles small:first-child {{ flex: 1; }}
.tiles small {{ display: block; font-size: 11px; color: {theme.MUTED}; }}
.tiles b {{ font-size: 20px; color: {theme.BRAND}; }}
.tiles code {{ font: inherit; font-style: italic; }}
.pairs {{ display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0 28px; }}
.columns {{ columns: 2; column-gap: 28px; }}
.columns .vb-part {{ margin: 0; padding-top: 12px; }}
.columns .vb-table, .small, .grid {{ font-size: 11.5px; }}
.columns .vb-table td, .small td {{ padding-top: 2px; padding-bottom: 2px; }}
.shares .vb-n, .small .vb-n {{ white-space: nowrap; }}
.small .vb-n + :not(.vb-n) {{ padding-left: 12px; }}
.shares td:last-child {{ width: 30%; vertical-align: middle; }}
.grid {{ width: 100%; margin: 6px 0 10px; table-layout: fixed; border-spacing: 2px; }}
.grid th, .grid td {{ padding: 3px 2px; text-align: center; line-height: 1.25; }}
.grid th {{ font-weight: 600; color: {theme.MUTED}; }}
.grid td {{ border-radius: 2px; vertical-align: top; }}
.grid caption {{ padding-top: 6px; text-align: left; font-size: 13px; font-weight: 600; }}
.grid small {{ display: block; font-size: 10px; color: inherit; }}
h2, h3, h2 + p, caption, thead {{ break-after: avoid; }}
tr, li, svg, dl, footer, .tiles, .vb-verdict, .pairs > *, .whole {{ break-inside: avoid; }}
.vb-note {{ break-before: avoid; }}
@media print {{
  body {{ background: none; }}
  main {{ max-width: none; margin: 0; padding: 0; box-shadow: none; zoom: .84; }}
}}
@media screen and (max-width: 700px) {{
  main {{ margin: 0; padding: 20px 16px; }}
  .pairs {{ display: block; }}
  .columns {{ columns: 1; }}
}}
"""
