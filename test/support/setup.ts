import { removeProjects } from './project';

// Only a guard against hangs: speed is measured in bench/.
jest.setTimeout(300_000);
afterAll(removeProjects);
