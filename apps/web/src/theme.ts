// Both pages share the report's theme. A constructed sheet is not inline style, and the layer lets their own rules win.
import "./styles/page.css";
import { REPORT_STYLES } from "@sleepgate/report";

const sheet = new CSSStyleSheet();
sheet.replaceSync(`@layer report {${REPORT_STYLES}}`);
document.adoptedStyleSheets = [sheet];
