// Connectives as pictures, computed by the engine.
import { background } from "../engine/engine.ts";
import { degreesOf } from "../jobs/curves.ts";
import { useWork } from "../ui/useWork.ts";

const SIDE = 11;

/** With a fact for each tenth, a connective's answers run through the whole grid. */
const program = Array.from({ length: SIDE }, (_, index) => `x with ${(index / (SIDE - 1)).toFixed(1)}.`).join("\n");

function Picture({ connective }: { connective: string }) {
  const degrees = useWork(background, (task) => degreesOf(task, { program }, `${connective}(x, x)`, {}), [connective]);
  return (
    <figure>
      <svg role="img" aria-label={`The degree of ${connective}(x, y)`} viewBox={`0 0 ${SIDE} ${SIDE}`}>
        {degrees?.map(({ degree, expression }, index) => {
          const [x, y] = [Math.floor(index / SIDE), index % SIDE];
          return (
            <rect key={index} x={x} y={SIDE - 1 - y} width="1" height="1" fill-opacity={degree ?? 0}>
              <title>{`${connective}(${x / (SIDE - 1)}, ${y / (SIDE - 1)}) = ${expression}`}</title>
            </rect>
          );
        })}
      </svg>
      <figcaption>
        <code>{connective}</code>
      </figcaption>
    </figure>
  );
}

export function Pictures({ connectives }: { connectives: string[] }) {
  return (
    <div class="pictures">
      {connectives.map((connective) => (
        <Picture key={connective} connective={connective} />
      ))}
    </div>
  );
}
