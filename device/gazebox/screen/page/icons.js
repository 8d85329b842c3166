// Line icons on a 24-unit grid.

const SVG = "http://www.w3.org/2000/svg";
const ring = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const PATHS = {
  eye: `M2 12Q12 -.5 22 12Q12 24.5 2 12z${ring(12, 12, 2.8)}`,
  closed: "M2.5 9Q12 19 21.5 9M5.5 12l-2 3M9.7 14l-.8 3.4M14.3 14l.8 3.4M18.5 12l2 3",
  fan:
    ring(12, 12, 1.6) +
    "M12 10.4C8.5 7.5 9 2.5 12.8 2.5S16 8 12 10.4M13.4 12.8C17.7 11.2 21.7 14.2 19.8 17.4S13.5 17.5 13.4 12.8" +
    "M10.6 12.8C9.9 17.3 5.3 19.4 3.4 16.1S6.5 10.5 10.6 12.8",
  lamp: "M9.5 17c0-3-3.5-4-3.5-8a6 6 0 0 1 12 0c0 4-3.5 5-3.5 8zM10 20.5h4",
  tv: "M4.5 5h15a2 2 0 0 1 2 2v8a2 2 0 0 1-2 2h-15a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2zM8 20.5h8",
  call: "M4 17.5c2-2 2-4 2-7.5a6 6 0 0 1 12 0c0 3.5 0 5.5 2 7.5zM10 20.5q2 1.5 4 0M12 4V2.5",
  spell: `M2.5 18l5-13 5 13M4.3 13.5h6.4M21.5 11v7${ring(18.2, 14.6, 3.3)}`,
  keypad: [5, 12, 19].flatMap((x) => [5, 12, 19].map((y) => ring(x, y, 1.7))).join(""),
  menu: "M4 6.5h16M4 12h16M4 17.5h16",
  say: "M5.5 4.5h13a2 2 0 0 1 2 2v8a2 2 0 0 1-2 2H11l-4.5 4v-4h-1a2 2 0 0 1-2-2v-8a2 2 0 0 1 2-2z",
  power: "M12 3v9M7 6.3a8 8 0 1 0 10 0",
  done: "M4.5 12.5l5 5 10-11",
  warning: "M12 3.5l9.5 16.5h-19zM12 10v4.5M12 17.2v.1",
  wait: `${ring(12, 12, 9)}M12 7v5l3.5 2`,
  moon: "M20 14.5A8.5 8.5 0 1 1 9.5 4a7 7 0 0 0 10.5 10.5z",
  sound: "M3.5 9.5v5h3.5l5 4v-13l-5 4zM15.5 9q2 3 0 6M18.5 6.5q4 5.5 0 11",
};

const NAMES = { fan: /\bfan\b/i, lamp: /lamp|light/i, tv: /\btv\b|tele/i };

export function iconOf(target) {
  const byName = Object.keys(NAMES).find((name) => NAMES[name].test(target.name));
  if (target.action === "menu") return byName ?? "menu";
  return target.action in PATHS ? target.action : (byName ?? "power");
}

export function setIcon(holder, name) {
  if (holder.dataset.icon === name && holder.firstChild) return holder;
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", PATHS[name]);
  holder.dataset.icon = name;
  holder.replaceChildren(svg);
  return holder;
}

export const icon = (name) => setIcon(document.createElement("span"), name);
