/** Runs one function of worker.js at a time, in a module worker as the studio does. */
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });

window.inWorker = (name, args) =>
  new Promise((resolve, reject) => {
    worker.onerror = ({ message }) => reject(new Error(message));
    worker.onmessage = ({ data }) =>
      data.error ? reject(new Error(data.error)) : resolve(data.value);
    worker.postMessage({ name, args });
  });
