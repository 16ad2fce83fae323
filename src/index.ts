export { defineStates, type StateCatalogue, type StateHandlers } from './catalogue/states';
export { HandfastError } from './errors';
