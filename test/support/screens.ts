export const screenFile = (objects: object[], more = {}) =>
  JSON.stringify({ format: "umbilical-screen", version: 1, size: [900, 560], ...more, objects });
