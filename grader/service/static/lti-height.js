// Asks Canvas for a frame as tall as the page, so that there is one scroll bar and not two.
"use strict";

if (parent !== window) {
  new ResizeObserver(() => {
    const height = Math.max(500, Math.ceil(document.body.getBoundingClientRect().height));
    parent.postMessage({ subject: "lti.frameResize", height }, "*");
  }).observe(document.body);
}
