// Each gives the commands of one part of the SCPI tree.
export { amplitudeCommands } from './amplitude';
export { commonCommands } from './common';
export { fileCommands } from './files';
export { frequencyCommands } from './frequency';
export { limitCommands } from './limits';
export { markerCommands } from './markers';
export { measurementCommands } from './measurements';
export { receiverCommands } from './receiver';
export { sweepCommands } from './sweep';
export { traceCommands } from './traces';
export { triggerCommands } from './trigger';
export { waveformCommands } from './waveform';
