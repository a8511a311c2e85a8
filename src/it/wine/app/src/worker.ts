postMessage(`The worker says ${6 * 7}`);
