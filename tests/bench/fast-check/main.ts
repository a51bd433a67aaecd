// fast-check on the ten machines and the passing queue. It prints lines for ../tables.py.
import fc from "fast-check";
import { definitions, type Definition, type Machine, type Range } from "./machines.js";

const lengths = { maxCommands: 100, size: "max" } as const;

interface Outcome {
  lastFailure?: string[];
  stepsShrinking: number;
}

function check(definition: Definition, seed: number): Outcome {
  const outcome: Outcome = { stepsShrinking: 0 };
  const draw = (range: Range): fc.Arbitrary<number> =>
    range === "handle" ? fc.nat() : fc.integer({ min: range[0], max: range[1] });
  const commands = definition.commands.map((ranges, command) =>
    fc.tuple(...ranges.map(draw)).map(
      ([drawn = 0, second = 0]): fc.Command<Machine, string[]> => ({
        check: (machine) => machine.enabled?.(command) ?? true,
        run(machine, steps) {
          const first = ranges[0] === "handle" && machine.handles ? machine.handles[drawn % machine.handles.length] : drawn;
          outcome.stepsShrinking += outcome.lastFailure ? 1 : 0;
          steps.push(`${command} ${first} ${second}`);
          if (machine.apply(command, first, second)) return;
          outcome.lastFailure = steps;
          throw new Error("disagreed");
        },
      }),
    ),
  );
  const property = fc.property(fc.commands(commands, lengths), (steps) =>
    fc.modelRun(() => ({ model: definition.make(), real: [] as string[] }), steps),
  );
  fc.check(property, { seed, numRuns: 200 });
  return outcome;
}

function queueRate(): number {
  type Command = fc.Command<number[], number[]>;
  let count = 0;
  const agree = (left: number | undefined, right: number | undefined): void => {
    ++count;
    if (left !== right) throw new Error("disagreed");
  };
  const commands: fc.Arbitrary<Command>[] = [
    fc.integer().map((value): Command => ({ check: () => true, run: (model, sut) => agree(model.push(value), sut.push(value)) })),
    fc.constant<Command>({ check: (model) => model.length > 0, run: (model, sut) => agree(model.shift(), sut.shift()) }),
    fc.constant<Command>({ check: () => true, run: (model, sut) => agree(model.length, sut.length) }),
  ];
  const property = fc.property(fc.commands(commands, lengths), (steps) =>
    fc.modelRun(() => ({ model: [] as number[], real: [] as number[] }), steps),
  );
  const began = performance.now();
  fc.assert(property, { seed: 1, numRuns: 50_000 });
  return (1000 * count) / (performance.now() - began);
}

console.log(`figure\tfast-check\t${queueRate()}`);
for (const definition of definitions) {
  const found = Array.from({ length: 20 }, (_, i) => check(definition, i + 1)).filter((outcome) => outcome.lastFailure);
  const shortest = found.filter((outcome) => outcome.lastFailure?.length === definition.shortest).length;
  const forms = new Set(found.map((outcome) => outcome.lastFailure?.join())).size;
  const steps = found.map((outcome) => outcome.stepsShrinking).sort((left, right) => left - right);
  console.log(["ten", "fast-check", definition.name, found.length, shortest, forms, steps[steps.length >> 1] ?? 0].join("\t"));
}
