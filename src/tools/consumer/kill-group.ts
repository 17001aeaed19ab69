export const HAS_GROUPS = process.platform !== 'win32';

/** Ends a child that leads a process group, and with it whatever it has started. */
export function killGroup(pid: number): void {
  try {
    process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
  } catch {
    // All of it has ended already.
  }
}
