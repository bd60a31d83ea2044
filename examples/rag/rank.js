import MiniSearch from 'minisearch';

/**
 * The passages of all the files, with the best matches for the question first. A vector store would go here.
 * Those that match nothing follow, one from each file in turn, so that a long file cannot crowd out the rest.
 */
export function rank(files, question) {
  const passages = files.flatMap((file) => file.map((passage, place) => ({ passage, place })));
  const index = new MiniSearch({ fields: ['text'], processTerm: (term) => term.normalize('NFKC').toLowerCase() });
  index.addAll(passages.map(({ passage }, id) => ({ id, text: passage.searchText ?? passage.content })));
  const scores = new Map(index.search(question).map(({ id, score }) => [id, score]));
  return passages
    .map((entry, id) => ({ ...entry, score: scores.get(id) ?? 0 }))
    .sort((a, b) => b.score - a.score || a.place - b.place)
    .map(({ passage }) => passage);
}
