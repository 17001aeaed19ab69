import type { Plugin } from 'rollup';
import type { Feature, JobContext, Step } from '../../stages/bundle/job/context';
import { preservesJsx } from '../../stages/project/jsx';
import { askBeforeExternal } from './externals';
import { pluginsOf, type Placed } from './list';
import { aroundSources } from './sources';

function step(make: (plugins: Placed, context: JobContext) => Plugin[]): Step {
  return (context) => (context.project.options.plugins ? make(pluginsOf(context), context) : undefined);
}

/** As in Vite, JSX that the tsconfig leaves alone is there for plugins to see. So they go before Babel. */
const seesJsx = ({ project }: JobContext): boolean => preservesJsx(project.tsconfig.compilerOptions);

/** The Rollup plugins that the `plugins` option names, each where it works. */
export const userPlugins: Feature = {
  plugins: {
    load: step(({ pre, normal }, context) => [...aroundSources(context, pre), ...(seesJsx(context) ? normal : [])]),
    source: step(({ normal }, context) => (seesJsx(context) ? [] : normal)),
    module: step(({ post }, context) => [...post, askBeforeExternal(context)]),
  },
};
