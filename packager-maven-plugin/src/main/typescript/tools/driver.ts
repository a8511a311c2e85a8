// The drivers of the compilers that come from a project's own libraries.
import "./svelte";
import "./tailwind";
import "./vue";
