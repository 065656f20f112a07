import { defineModel } from '@samedice/sim';
import { fileWith, reading, TABLE_SAVED_AS } from '@samedice/testkit/files';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { readPolicies } from './read-policies.ts';

const modelWith = (policy) => defineModel({ name: 'shop', policy, run: () => ({ profit: 1 }) });

const shop = modelWith(
  z
    .object({
      s: z.int(),
      S: z.int(),
      unitPrice: z.number().default(1),
      rush: z.boolean().default(false),
      rule: z.enum(['fifo', 'lifo']).default('fifo'),
      code: z.string().optional(),
      staff: z.array(z.int()).optional(),
    })
    .refine(({ s, S }) => s < S, 's must be below S'),
);

const read = (content, model = shop, options = reading()) => readPolicies(fileWith(content), model, options);

it.each(Object.entries(TABLE_SAVED_AS))('reads a table saved with %s', async (_, save) => {
  expect(await read(save('name,S,s,unitPrice\nCafé €,200,80,2.5\nlean,160,55,0.125\n'))).toEqual({
    names: ['Café €', 'lean'],
    policies: [
      { s: 80, S: 200, unitPrice: 2.5 },
      { s: 55, S: 160, unitPrice: 0.125 },
    ],
  });
});

it('reads each cell as its field expects, under headings written loosely', async () => {
  const { policies } = await read(
    's,S,Unit Price,RUSH,Rule,code,staff,# why\n1,2,3,TRUE,LIFO,007,"[4,6]",x\n',
  );
  expect(policies).toEqual([
    { s: 1, S: 2, unitPrice: 3, rush: true, rule: 'lifo', code: '007', staff: [4, 6] },
  ]);
});

it('leaves an empty cell to the default, and says so', async () => {
  const options = reading();
  expect((await read('s,S,rush\n1,2,\n', shop, options)).policies).toEqual([{ s: 1, S: 2 }]);
  expect(options.notes).toEqual([expect.stringMatching(/row 2, column 3 \("rush"\).*default/)]);
});

it.each([
  ['# unitPrice,s,S\n3,1,2\n', /column 1 .*left out. Remove the # to read "unitPrice"/],
  ['s,S,unitPrice,#why\n1,2,0,5\n', /row 2, column 3 .*If 0,5 is one number/],
])('doubts %j', async (text, note) => {
  const options = reading();
  await read(text, shop, options);
  expect(options.notes).toEqual([expect.stringMatching(note)]);
});

it('warns that s and S may have changed case along with other headings', async () => {
  const options = reading();
  for (const text of ['Name,s,S\na,1,2\n', 'S,s\n2,1\n', 'NAME,S,s\na,2,1\n'])
    await read(text, shop, options);
  expect(options.notes).toEqual([expect.stringContaining('column 2 was read as "S"')]);
});

it('reads one column of decimal commas, and a field that is called name', async () => {
  expect(await read('rate\n1,5\n2\n', modelWith(z.object({ rate: z.number() })))).toEqual({
    policies: [{ rate: 1.5 }, { rate: 2 }],
  });
  expect(await read('name\nx\n', modelWith(z.object({ name: z.string() })))).toEqual({
    policies: [{ name: 'x' }],
  });
});

it.each([
  ['S,S\n1,2\n', /row 1, column 2 \("S"\): column 1 already gives "S"/],
  ['s,S,rsh\n1,2,no\n', /row 1, column 3 .*Did you mean "rush"/],
  [',s,S\n0,1,2\n', /row 1, column 1: it has no heading/],
  ['s\n1\n', /no column is headed "S"/],
  ['1,2\n3,4\n', /no header.*s,S/],
  ['s,S\n', /no policies/],
  ['s,S\n1,2\n\n1.5,2\n', /row 4, column 1 \("s"\): "s" cannot be 1.5/],
  ['s,S\n1,\n', /row 2, column 2 .*no default/],
  ['s,S\n1,2\n3,2\n', /row 3: .*s must be below S/],
  ['s,S,unitPrice\n1,2,3,5\n', /row 2, column 4: "5" lies past/],
  ['s;S\n80;1.200\n', /row 2, column 2 .*may be 1.2 or 1200/],
  ['s,S,rule\n1,2,fast\n', /row 2, column 3 .*"fast"/],
  ['name,s,S\na,1,2\n\nSource: planning\n', /row 4, column 1 .*only "Source: planning"/],
  ['name,s,S\na,1,2\na,1,3\n', /row 3, column 1 .*row 2 is also named "a"/],
  ['name,s,S\na,1,2\nb,2,5\nTotal,3,7\n', /row 4, column 2 .*labelled "Total"/],
  [`s,S\n${'1,2\n'.repeat(250_200)}`, /more than 250,000 policies/],
])('refuses bad table %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

it('refuses a heading that two fields are like', async () => {
  const model = modelWith(z.object({ ab: z.int(), AB: z.int() }));
  await expect(read('Ab,AB\n1,2\n', model)).rejects.toThrow('may mean "ab" or "AB"');
});

const ward = modelWith(
  z.object({
    doctors: z.array(z.int()).default([1, 2, 3]),
    depot: z.object({ size: z.number() }).optional(),
  }),
);

it('reads columns of elements, and leaves the others at their defaults', async () =>
  expect((await read('Doctors [2],doctors[0],depot.size\n7,5,1.5\n8,,2\n', ward)).policies).toEqual([
    { doctors: [5, 2, 7], depot: { size: 1.5 } },
    { doctors: [1, 2, 8], depot: { size: 2 } },
  ]));

it.each([
  ['doctors[1],doctors[2],doctors[3]\n1,2,3\n', 'counted from 0'],
  ['doctors,doctors[0]\n"[1,2]",3\n', 'set the same thing'],
  ['doctors[0],doctors[1]\n1,2.5\n', 'row 2, column 2 ("doctors[1]")'],
])('refuses the elements in %j', (text, message) => expect(read(text, ward)).rejects.toThrow(message));
