// Renames, adds and removes targets. Each row remembers the name that the box knows it by.

import { $, element, setText } from "../dom.js";
import { named, scans } from "../wording.js";
import { Draft, plainButton } from "./draft.js";

const ACTIONS = {
  toggle: "Switch on and off",
  pulse: "Press briefly",
  call: "Call the carer",
  say: "Say a phrase",
  menu: "Open a menu",
  spell: "Open the speller",
  keypad: "Open the keypad",
  rest: "Start rest",
};

const URGENCY = [["Rings if it is an urgent phrase", null], ["Always rings the call", true], ["Is not urgent", false]];

export class Targets {
  #view = null; // as the box last gave it
  #rows = new WeakMap(); // by list item
  #sent = [];
  #scans = false;

  constructor(connection) {
    this.draft = new Draft(connection, "targets", $("targets"), $("targets-saved"), this);
    $("add-target").onclick = () => this.#add();
  }

  render(state) {
    this.#scans = scans(state.status);
    this.draft.follow(state);
  }

  show(view) {
    this.#view = view;
    $("target-rows").replaceChildren(...view.targets.map((target) => this.#row({ ...target, was: target.name })));
    this.#offerRoom();
  }

  read() {
    this.#sent = this.#items().map((item) => {
      const [name, action, confirm] = item.querySelectorAll("input, select");
      const { was, hz } = this.#rows.get(item);
      const [say, urgent, menu] = item.querySelectorAll(".more :is(input, select)");
      const more = { say: { say: say.value.trim(), urgent: URGENCY[urgent.value][1] }, menu: { menu: menu.value } }[action.value];
      return [item, { was, hz, name: name.value.trim(), action: action.value, confirm: confirm.checked, ...more }];
    });
    return { rows: this.#sent.map(([, row]) => row), confirmed: false };
  }

  kept(view) {
    this.#view = view;
    for (const [item, { name }] of this.#sent) {
      Object.assign(this.#rows.get(item), view.targets.find((target) => target.name === name), { was: name });
    }
    this.#offerRoom();
  }

  /** A target that someone else renamed is still on its lamp, and must keep its relay. */
  rebase(view) {
    this.#view = view;
    for (const row of this.#items().map((item) => this.#rows.get(item))) {
      const same = ({ lamp, hz }) => lamp === row.lamp && hz === row.hz;
      if (row.was !== null) row.was = (view.targets.find(same) ?? view.targets.find(({ name }) => name === row.was))?.name ?? null;
    }
  }

  summary = ({ targets }) => `The box now has: ${targets.map(({ name }) => named(name)).join(", ")}.`;

  #items = () => [...$("target-rows").children];

  /** The box names one spare frequency at a time. */
  #freeHz() {
    const taken = this.#items().map((item) => this.#rows.get(item).hz);
    return taken.includes(this.#view.spare_hz) ? null : this.#view.spare_hz;
  }

  #offerRoom() {
    const full = this.#items().length >= this.#view.targets.length + this.#view.room || this.#view.spare_hz === null;
    const why = full ? "There is no room for another target." : this.#freeHz() ? "" : "Save before you add another.";
    $("add-target").disabled = Boolean(why);
    setText($("targets-full"), why);
  }

  #add() {
    const item = this.#row({ was: null, name: "", hz: this.#freeHz(), action: "toggle", confirm: false });
    $("target-rows").append(item);
    item.querySelector("input").focus();
    this.#changed();
  }

  #changed() {
    this.#offerRoom();
    this.draft.touch();
  }

  #row(target) {
    const title = target.was === null ? "the new target" : named(target.was);
    const name = Object.assign(element("input"), { type: "text", value: target.name, required: true, ariaLabel: `Name of ${title}` });
    const choices = [...new Set([...this.#view.actions, target.action])].map((each) => new Option(ACTIONS[each] ?? each, each));
    const action = Object.assign(element("select", "", ...choices), { value: target.action, ariaLabel: `What ${title} does` });
    const confirm = Object.assign(element("input"), { type: "checkbox", checked: target.confirm });
    const remove = plainButton("Remove", () => {
      item.remove();
      this.#changed();
      $("add-target").focus();
    });
    remove.ariaLabel = `Remove ${title}`;
    const item = element("li", "", element("span", "quiet place", this.#place(target)), name, action, element("label", "", confirm, "Ask twice"), remove);
    item.append(...this.#more(target, title, action));
    this.#rows.set(item, target);
    return item;
  }

  /** The phrase or the menu, each shown only for its own action. */
  #more(target, title, action) {
    const say = Object.assign(element("input"), { type: "text", value: target.say ?? "", maxLength: 120, placeholder: "The phrase", ariaLabel: `Phrase of ${title}` });
    const urgent = element("select", "", ...URGENCY.map(([words, value], index) => new Option(words, index, false, value === (target.urgent ?? null))));
    const menu = element("select", "", ...this.#view.menus.map((name) => new Option(name, name, false, name === target.menu)));
    [urgent.ariaLabel, menu.ariaLabel] = [`Urgency of ${title}`, `Menu of ${title}`];
    const parts = { say: element("span", "more", say, urgent), menu: element("span", "more", menu) };
    action.onchange = () => Object.entries(parts).forEach(([name, part]) => (part.hidden = name !== action.value));
    action.onchange();
    return Object.values(parts);
  }

  #place({ was, lamp, relay, hz }) {
    const wiring = was === null ? ["New"] : [`Lamp ${lamp}`, ...(relay === null ? [] : [`relay ${relay}`])];
    return [...wiring, ...(this.#scans ? [] : [`${hz} Hz`])].join(", ");
  }
}
