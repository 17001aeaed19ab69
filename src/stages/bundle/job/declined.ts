/** Says that Rolldown cannot keep what a job means, so that Rollup links it. The message follows "because". */
export class Declined extends Error {}
