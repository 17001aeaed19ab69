export const STYLE = `
:root { color-scheme: light dark; --text: #1c2128; --soft: #59636e; --line: #d8dee4; --page: #fff; --link: #0a5bd3;
  --alarm: #c2222f; --card: #fff4f4; --value: #ffe08a; }
@media (prefers-color-scheme: dark) {
  :root { --text: #e6edf3; --soft: #9aa4af; --line: #343b44; --page: #11151b; --link: #6cb0ff;
    --alarm: #ff7b72; --card: #27171a; --value: #5a4610; }
}
* { box-sizing: border-box; }
body { max-width: 50rem; margin: 0 auto; padding: 2.5rem 1.25rem; background: var(--page); color: var(--text);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.6rem; }
h2 { margin: 0 0 0.5rem; font-size: 1.05rem; }
p { margin: 0.25rem 0 0; color: var(--soft); }
section { margin-top: 2rem; }
#error { padding: 1rem 1.25rem; border-left: 4px solid var(--alarm); border-radius: 4px; background: var(--card); }
#error h2 { color: var(--alarm); }
#message, li span { font-family: ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; }
mark { border-radius: 3px; background: var(--value); color: inherit; }
input { width: 100%; padding: 0.5rem 0.75rem; border: 1px solid var(--soft); border-radius: 6px; background: none;
  color: inherit; font: inherit; }
ul { margin: 0.5rem 0 0; padding: 0; }
li { display: flex; gap: 1rem; align-items: baseline; padding: 0.6rem 0; border-top: 1px solid var(--line); }
li a { flex: none; min-width: 2.5rem; color: var(--link); }
li span { font-size: 0.9rem; }
[hidden], p:empty { display: none; }
`;
