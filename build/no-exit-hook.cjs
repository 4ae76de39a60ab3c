// Stands in for `signal-exit` in the build. proper-lockfile would add signal handlers to a program that uses the library,
// and end it while its own `once` handler still closes files. A lock that is left behind goes stale instead.
module.exports = () => () => undefined;
