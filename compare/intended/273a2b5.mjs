// The results of 273a2b5 that were wrong. `covers` gets one difference, as ../differences.mjs describes it, with its `plan`.

export const intended = [
  {
    result: 'The command heads the column of orders ORDER.',
    covers: ({ subject, was, is }) =>
      subject === 'command routes' && squeezed(was)?.replace('LINKPARTS', 'ORDER') === squeezed(is),
  },
];

const squeezed = (line) => line?.replaceAll(/ +/g, ' ');
