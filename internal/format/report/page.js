"use strict";

// magnitude returns log10 of a decimal's size, even beyond the range of a double.
function magnitude(decimal) {
  const [mantissa, exponent = 0] = decimal.split("e");
  const [whole, fraction = ""] = mantissa.replace("-", "").split(".");
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  return Math.log10(Number("0." + digits.substr(first, 17))) + whole.length - first + Number(exponent);
}

// parse returns a decimal, a fraction or an infinity as a pair that sorts like it, or null.
function parse(text) {
  const sign = text[0] === "-" ? -1 : 1;
  if (/^-?inf$/.test(text)) return [2 * sign, 0];
  if (!/^-?[\d.]+(e[-+]?\d+|\/\d+)?$/.test(text)) return null;
  const [top, bottom = "1"] = text.split("/");
  if (!/[1-9]/.test(top.split("e")[0])) return [0, 0];
  return [sign, sign * (magnitude(top) - magnitude(bottom))];
}

const collator = new Intl.Collator("en", { numeric: true });
const compareNumbers = (a, b) => a[0] - b[0] || a[1] - b[1];
const relations = { "<": c => c < 0, "<=": c => c <= 0, ">": c => c > 0, ">=": c => c >= 0, "=": c => c === 0, "!=": c => c !== 0 };

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Grid shows one page of a section's rows, filtered and sorted.
class Grid {
  constructor(section) {
    this.rows = JSON.parse(section.querySelector("script").textContent);
    this.labels = Number(section.dataset.labels);
    this.pageRows = Number(section.dataset.page);
    this.body = section.querySelector("tbody");
    this.heads = [...section.querySelectorAll("th")];
    this.titles = this.heads.map(head => head.textContent);
    this.parsed = [];
    this.order = [...this.rows.keys()];
    this.heads.forEach((head, k) =>
      head.replaceChildren(element("button", { type: "button", onclick: () => this.sort(k) }, this.titles[k])));

    const example = this.labels < this.titles.length ? `, or ${this.titles[this.labels]} != 0` : "";
    this.search = element("input", { type: "search", placeholder: "Filter by text" + example, ariaLabel: "Filter", oninput: () => this.filter() });
    this.count = element("output", { className: "note" });
    this.back = element("button", { type: "button", onclick: () => this.show(this.first - this.pageRows) }, "Previous");
    this.next = element("button", { type: "button", onclick: () => this.show(this.first + this.pageRows) }, "Next");
    this.back.hidden = this.next.hidden = this.rows.length <= this.pageRows;
    section.querySelector("h2").after(element("div", { className: "tools" }, this.search, this.count, this.back, this.next));
    this.filter();
  }

  numbers(column) {
    return this.parsed[column] ??= this.rows.map(cells => parse(cells[column]));
  }

  // sort goes from ascending to descending, and back to the model's order.
  sort(column) {
    const way = { null: "ascending", ascending: "descending", descending: null }[this.heads[column].ariaSort];
    this.heads.forEach((head, k) => head.ariaSort = k === column ? way : null);
    const numbers = column < this.labels ? [] : this.numbers(column);
    const compare = (a, b) => numbers[a] && numbers[b] ? compareNumbers(numbers[a], numbers[b])
      : !numbers[a] - !numbers[b] || collator.compare(this.rows[a][column], this.rows[b][column]);
    this.order = [...this.rows.keys()];
    if (way) this.order.sort(way === "ascending" ? compare : (a, b) => compare(b, a));
    this.filter();
  }

  // test turns a query into a test of a row: a comparison such as "value > 0", or else text to find.
  test(query) {
    const [, title, relation, number] = query.match(/^(.*?)\s*(<=|>=|!=|<|>|=)\s*(\S+)$/) ?? [];
    const column = this.titles.indexOf(title);
    const bound = column >= this.labels && parse(number);
    if (!bound) return row => this.rows[row].some(cell => cell.toLowerCase().includes(query));
    const numbers = this.numbers(column);
    return row => numbers[row] && relations[relation](compareNumbers(numbers[row], bound));
  }

  filter() {
    const query = this.search.value.trim().toLowerCase();
    this.kept = query ? this.order.filter(this.test(query)) : this.order;
    this.show(0);
  }

  show(first) {
    const page = this.kept.slice(first, first + this.pageRows);
    const cell = (text, k) => element("td", { className: k < this.labels ? "label" : "number", title: text.length > 12 ? text : "" }, text);
    this.body.replaceChildren(...page.map(row => element("tr", {}, ...this.rows[row].map(cell))));
    const [from, to, total] = [first + 1, first + page.length, this.kept.length].map(n => n.toLocaleString("en"));
    this.count.textContent = page.length ? `${from}–${to} of ${total}` : "Nothing matches";
    this.first = first;
    this.back.disabled = first === 0;
    this.next.disabled = first + page.length >= this.kept.length;
  }
}

document.querySelectorAll("section.data").forEach(section => new Grid(section));
