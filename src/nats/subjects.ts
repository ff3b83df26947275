/** Where one station's things are on the broker. Stations of different releases meet here, so none may change. */
export function subjectsOf(station: string) {
  const name = station.toLowerCase();
  return {
    blockStream: `umbilical-blocks-${name}`,
    blocks: `umbilical.${name}.blocks`,
    definitionStream: `umbilical-definitions-${name}`,
    definition: (digest: string) => `umbilical.${name}.definitions.${digest}`,
    /** Answered by the station that has the name. */
    presence: `umbilical.${name}.presence`,
    ticket: `umbilical.${name}.ticket`,
    command: (owner: string) => `umbilical.${name}.command.${owner}`,
  };
}
