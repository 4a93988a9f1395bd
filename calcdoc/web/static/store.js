// Keeps the job across a reload. The input and the edits not yet sent are written at once, to
// localStorage; tables and pictures can be large, so they go to IndexedDB.

function shelf(mode, action) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("calcdoc");
    opening.onupgradeneeded = () => opening.result.createObjectStore("job");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("job", mode);
      const request = action(transaction.objectStore("job"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    };
  });
}

export const keepFiles = (files) => shelf("readwrite", (store) => store.put(files, "files"));

export function keep({ files, ...rest }) {
  localStorage.setItem("calcdoc", JSON.stringify(rest));
}

export async function restore() {
  try {
    const job = JSON.parse(localStorage.getItem("calcdoc"));
    return job && { ...job, files: (await shelf("readonly", (store) => store.get("files"))) ?? {} };
  } catch {
    return null;
  }
}
