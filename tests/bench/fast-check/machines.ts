// The ten machines of ../machines/machines.cpp, again, for fast-check.
export interface Machine {
  enabled?: (command: number) => boolean;
  handles?: number[];
  /** Whether model and SUT agreed. */
  apply: (command: number, first: number, second: number) => boolean;
}

export type Range = [min: number, max: number] | "handle";

export interface Definition {
  name: string;
  shortest: number;
  /** The arguments of each command. */
  commands: Range[][];
  make: () => Machine;
}

function clear(): Machine {
  let size = 0;
  return {
    enabled: (command) => command !== 1 || size > 0,
    apply(command) {
      const agreed = command !== 2 || size <= 2;
      size = [size + 1, size - 1, 0][command];
      return agreed;
    },
  };
}

function ring(): Machine {
  const moves = [0, 0];
  const count = (): number => moves[0] - moves[1];
  return {
    enabled: (command) => [count() < 3, count() > 0, true][command],
    apply: (command) => (command < 2 ? ++moves[command] > 0 : Math.abs((moves[0] % 4) - (moves[1] % 4)) === count()),
  };
}

function jugs(): Machine {
  const capacity = [3, 5];
  const level = [0, 0];
  return {
    apply(command) {
      const jug = command % 2;
      const poured = command < 4 ? 0 : Math.min(level[jug], capacity[1 - jug] - level[1 - jug]);
      level[jug] = command < 2 ? capacity[jug] : command < 4 ? 0 : level[jug] - poured;
      level[1 - jug] += poured;
      return level[1] !== 4;
    },
  };
}

function handles(): Machine {
  const open: number[] = [];
  const model: number[] = [];
  const sut: number[] = [];
  return {
    handles: open,
    enabled: (command) => command === 0 || open.length > 0,
    apply(command, handle, byte) {
      if (command === 0) {
        open.push(model.push(0) - 1);
        sut.push(0);
      } else if (command === 1) {
        model[handle] = sut[handle] = byte;
      } else if (command === 3) {
        const newest = open[open.length - 1];
        if (open.length >= 3 && handle !== newest) sut[newest] = 0;
        open.splice(open.indexOf(handle), 1);
      }
      return command !== 2 || model[handle] === sut[handle];
    },
  };
}

function deep(): Machine {
  let size = 0;
  return {
    enabled: (command) => command !== 1 || size > 0,
    apply: (command) => (size = [size + 1, size - 1, 0, size][command]) <= 32,
  };
}

function probe(): Machine {
  const model = new Set<number>();
  const table: (number | undefined)[] = [];
  return {
    enabled: (command) => command !== 0 || model.size < 12,
    apply(command, key) {
      let place = key % 16;
      for (let seen = 0; table[place] !== undefined && table[place] !== key && seen < 16; ++seen) place = (place + 1) % 16;
      if (command === 0) {
        model.add((table[place] = key));
      } else if (command === 1) {
        model.delete(key);
        if (table[place] === key) table[place] = undefined;
      }
      return command !== 2 || model.has(key) === (table[place] === key);
    },
  };
}

function sameKey(): Machine {
  const model = new Set<number>();
  const copies = new Map<number, number>();
  return {
    apply(command, key) {
      const held = copies.get(key) ?? 0;
      if (command === 0) {
        copies.set(key, model.has(key) && key <= 1_000_000 ? held : held + 1);
        model.add(key);
      } else if (command === 1) {
        model.delete(key);
        copies.set(key, Math.max(0, held - 1));
      }
      return command !== 2 || model.has(key) === held > 0;
    },
  };
}

function ledger(): Machine {
  let balance = 0;
  return {
    apply(command, amount) {
      balance = Math.max(0, balance + [amount, -amount, 0][command]);
      return command !== 2 || balance < 2000;
    },
  };
}

function lru(): Machine {
  let model: number[] = [];
  let sut: number[] = [];
  const touched = (keys: number[], key: number): number[] => [...keys.filter((other) => other !== key), key].slice(-3);
  return {
    apply(command, key) {
      const hit = model.includes(key);
      if (command === 0) sut = touched(sut, key);
      if (command === 0 || hit) model = touched(model, key);
      return command === 0 || hit === sut.includes(key);
    },
  };
}

function nested(): Machine {
  type Layers = Map<number, number>[];
  const model: Layers = [new Map()];
  const sut: Layers = [new Map()];
  const get = (layers: Layers, key: number): number | undefined =>
    layers.reduce<number | undefined>((value, layer) => layer.get(key) ?? value, undefined);
  return {
    enabled: (command) => (command !== 1 && command !== 2) || model.length > 1,
    apply(command, key, value) {
      for (const layers of [model, sut]) {
        const top = layers[layers.length - 1];
        if (command === 0) layers.push(new Map());
        if (command === 1 || command === 2) layers.pop();
        if (command === 3) top.set(key, value);
        for (const [written, content] of command === 1 ? top : []) {
          layers[layers.length - 1].set(written, content);
          if (layers === sut && layers.length === 2) layers[0].set(written, content);
        }
      }
      return command !== 4 || get(model, key) === get(sut, key);
    },
  };
}

const digit: Range = [0, 9];
const small: Range = [0, 999];
const large: Range = [0, Number.MAX_SAFE_INTEGER];
const amount: Range = [1, 500];

export const definitions: Definition[] = [
  { name: "clear", shortest: 4, commands: [[[-(2 ** 31), 2 ** 31 - 1]], [], []], make: clear },
  { name: "ring", shortest: 6, commands: [[], [], []], make: ring },
  { name: "jugs", shortest: 6, commands: [[], [], [], [], [], []], make: jugs },
  { name: "handles", shortest: 6, commands: [[], ["handle", [0, 255]], ["handle"], ["handle"]], make: handles },
  { name: "deep", shortest: 33, commands: [[], [], [], []], make: deep },
  { name: "probe", shortest: 4, commands: [[small], [small], [small]], make: probe },
  { name: "samekey", shortest: 4, commands: [[large], [large], [large]], make: sameKey },
  { name: "ledger", shortest: 5, commands: [[amount], [amount], []], make: ledger },
  { name: "lru", shortest: 6, commands: [[digit], [digit]], make: lru },
  { name: "nested", shortest: 6, commands: [[], [], [], [digit, [0, 99]], [digit]], make: nested },
];
