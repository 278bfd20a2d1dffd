export const root = {dataset: {}}
