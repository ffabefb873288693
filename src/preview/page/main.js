// Starts the page. The address says what is shown, so Back, a reload and a link all lead to the same view.
import { findBlobsIn } from './blobs.js';
import { Overview } from './overview.js';
import { hashOfQuery, itemsOf, queryOfHash } from './query.js';
import { Viewer } from './viewer.js';

function startPage() {
  /** @type {Review} */
  const review = JSON.parse(document.getElementById('review')?.textContent ?? '');
  findBlobsIn(review.pictures);
  const items = itemsOf(review.entries);
  let query = queryOfHash(location.hash);
  /** @type {Item | undefined} */
  let viewed;
  // Going back takes a moment, in which a second click must not leave the page.
  let isGoingBack = false;

  const overview = new Overview(review, items, query, {
    changed: change => go(change, 'view' in change),
    opened: item => go({ texture: item.id }, true),
  });
  const viewer = new Viewer({
    closed: () => {
      if (!history.state?.hasOverviewBefore) go({ texture: '' }, false);
      else if (!isGoingBack) history.back();
      isGoingBack = Boolean(viewed);
    },
    stepped: by => {
      const next = viewed && overview.listed.includes(viewed) && overview.listed[overview.listed.indexOf(viewed) + by];
      if (next) go({ texture: next.id }, false);
    },
  });

  function showQuery() {
    const before = viewed;
    viewed = items.find(item => item.id === query.texture);
    overview.show(query);
    overview.root.inert = Boolean(viewed);
    if (viewed) viewer.open(viewed, overview.listed.indexOf(viewed), overview.listed.length);
    else viewer.close();
    if (before && !viewed) overview.focus(before);
  }

  /**
   * @param {Partial<Query>} change
   * @param {boolean} isNewStep Whether Back undoes it.
   */
  function go(change, isNewStep) {
    query = { ...query, ...change };
    showQuery();
    if (isNewStep) history.pushState({ hasOverviewBefore: true }, '', hashOfQuery(query));
    else history.replaceState(history.state, '', hashOfQuery(query));
  }

  document.body.append(overview.root, viewer.root);
  addEventListener('popstate', () => {
    isGoingBack = false;
    query = queryOfHash(location.hash);
    showQuery();
  });
  showQuery();
}

startPage();
