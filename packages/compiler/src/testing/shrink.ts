import { parse } from 'acorn';
import { full } from 'acorn-walk';

/** Each text that lacks one statement of the source, or has a part of a construct in place of the whole. Largest cut first. */
function smallerThan(source) {
  const cuts = [];
  full(parse(source, { ecmaVersion: 'latest', allowReturnOutsideFunction: true }), (node) => {
    const parts = [
      ...[node.left, node.right, node.consequent, node.alternate, node.argument, node.block, node.body],
      ...[node.callee?.object, ...(node.arguments ?? [])],
    ].filter((part) => part?.type);
    const texts = parts.map(({ start, end }) => source.slice(start, end));
    if (/Statement|Declaration|Definition/.test(node.type)) texts.push('');
    else if (/Expression/.test(node.type)) texts.push('1');
    for (const text of texts) cuts.push({ node, text, saved: node.end - node.start - text.length });
  });
  return cuts.filter(({ saved }) => saved > 0).sort((a, b) => b.saved - a.saved);
}

/** A short program for which `fails` still holds, found by cutting for at most `seconds`. */
export async function shrink(source, fails, seconds = 30) {
  const deadline = performance.now() + 1000 * seconds;
  const stillFails = (candidate) => {
    try {
      new Function(`'use strict'; ${candidate}`);
    } catch {
      return false;
    }
    return fails(candidate);
  };
  let best = source;
  // A cut that did not help is seldom worth another try.
  const tried = new Set();
  for (let progressed = true; progressed; ) {
    progressed = false;
    for (const { node, text } of smallerThan(best)) {
      const cut = `${best.slice(Math.max(0, node.start - 20), node.end)}→${text}`;
      if (tried.has(cut) || performance.now() > deadline) continue;
      const candidate = best.slice(0, node.start) + text + best.slice(node.end);
      progressed = await stillFails(candidate);
      if (!progressed) tried.add(cut);
      else {
        best = candidate;
        break;
      }
    }
  }
  return best.replace(/\n\s*\n/g, '\n');
}
