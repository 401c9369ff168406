/** A Rocket curve through three keys, then the name, drawn in strokes so that it needs no font. */
export const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="300" viewBox="0 0 1200 300">
<linearGradient id="dawn" gradientUnits="userSpaceOnUse" x1="20" y1="280" x2="280" y2="20">
  <stop stop-color="#5b3df5"/><stop offset=".55" stop-color="#f0388a"/><stop offset="1" stop-color="#ffb648"/>
</linearGradient>
<rect x="20" y="20" width="260" height="260" rx="64" fill="url(#dawn)"/>
<g fill="none" stroke="#fff" stroke-linecap="round" stroke-linejoin="round">
  <path stroke-width="15" d="M72 204C116 204 104 92 148 92S186 166 228 166"/>
  <g stroke-width="25">
    <path d="M372 68V178A38 38 0 0 0 410 216M346 112H408"/>
    <circle cx="502" cy="164" r="52"/><path d="M554 112V216M608 112V270"/><circle cx="660" cy="164" r="52"/>
    <path d="M762 56V184A32 32 0 0 0 794 216M842 112V216M898 216V112M898 160A48 48 0 0 1 994 160V216"/>
    <path d="M1044 164H1146A52 52 0 1 0 1128 203"/>
  </g>
</g>
<g fill="#fff"><circle cx="72" cy="204" r="20"/><circle cx="148" cy="92" r="20"/><circle cx="228" cy="166" r="20"/></g>
<path d="M842 42L863 63L842 84L821 63Z" fill="#ffb648" stroke="#ffb648" stroke-width="4" stroke-linejoin="round"/>
</svg>`;
