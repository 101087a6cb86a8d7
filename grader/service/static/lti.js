// Carries the proof of a login over to its launch, in a frame that may have no cookies.
"use strict";

const PATIENCE_MS = 2000; // Canvas's mobile apps offer storage, and never answer.

// The reply of the platform's storage, or null. Only the platform's own origin is asked and believed.
function askPlatform({ key, storage, platform }, subject, values) {
  return new Promise((resolve) => {
    if (!storage) return resolve(null);
    const origin = new URL(platform).origin;
    const id = `${subject}-${crypto.getRandomValues(new Uint32Array(2)).join("")}`;
    addEventListener("message", ({ origin: sender, data }) => {
      if (sender === origin && data?.message_id === id && data.subject === `${subject}.response`) {
        resolve(data.error ? null : data);
      }
    });
    setTimeout(resolve, PATIENCE_MS, null);
    try {
      const host = parent === window ? opener : parent;
      const frame = storage === "_parent" ? host : host.frames[storage];
      frame.postMessage({ subject, message_id: id, key, ...values }, origin);
    } catch {
      resolve(null);
    }
  });
}

// A browser may forbid even a look at cookies and storage.
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

async function logIn(form) {
  const { key, proof, onward } = form.dataset;
  const isStored = attempt(() => {
    sessionStorage.setItem(key, proof);
    return true;
  });
  const hasCookie = attempt(() => document.cookie.includes(`${key}=`));
  if (hasCookie || (await askPlatform(form.dataset, "lti.put_data", { value: proof })) || isStored) {
    location.replace(onward);
  } else {
    document.getElementById("waiting").hidden = true;
    form.hidden = false;
  }
}

async function prove(form) {
  const stored = attempt(() => sessionStorage.getItem(form.dataset.key));
  attempt(() => sessionStorage.removeItem(form.dataset.key));
  form.elements.proof.value = stored ?? (await askPlatform(form.dataset, "lti.get_data"))?.value ?? "";
  form.submit();
}

const step = document.querySelector("form");
({ login: logIn, proof: prove, return: (form) => form.submit() })[step.getAttribute("id")](step);
