// Runs the command on devices that are lost: the first argument lists after how many submissions, for each in turn.
import process from 'node:process';
import { pathToFileURL } from 'node:url';

const [lives, command] = process.argv.splice(2, 2);
const remaining = lives.split(',').map(Number);
const { requestDevice } = globalThis.GPUAdapter.prototype;

globalThis.GPUAdapter.prototype.requestDevice = async function (descriptor) {
  const device = await requestDevice.call(this, descriptor);
  let left = remaining.shift() ?? Infinity;
  const submit = device.queue.submit.bind(device.queue);
  device.queue.submit = (buffers) => {
    if (left-- === 0) device.destroy();
    submit(buffers);
  };
  return device;
};

await import(pathToFileURL(command).href);
