// Requests to calcdoc. A file's bytes are sent only when the server says that it lacks them.
import { language } from "./words.js";

// `status` is 0 if nothing answered.
export class Refusal extends Error {
  constructor(status, answer = {}) {
    super(`calcdoc answered ${status}`);
    Object.assign(this, { status, answer });
  }
}

export async function send(route, body, signal, type = "application/json") {
  let response;
  try {
    response = await fetch(`/_/${route}?lang=${language()}`, { method: "POST", body, signal, headers: { "Content-Type": type } });
  } catch (error) {
    throw signal?.aborted ? error : new Refusal(0);
  }
  if (response.ok) return response;
  throw new Refusal(response.status, await response.json().catch(() => ({})));
}

export async function post(route, body = {}, signal) {
  const attempt = (missing) => {
    const sent = ({ key, data, text }) => (missing.includes(key) ? { data: data ?? "", text } : { key, text });
    const files = body.files && Object.fromEntries(Object.entries(body.files).map(([name, file]) => [name, sent(file)]));
    return send(route, JSON.stringify({ ...body, files }), signal);
  };
  try {
    return await attempt([]);
  } catch (error) {
    if (error.answer?.missing) return attempt(error.answer.missing);
    throw error;
  }
}

export const ask = async (route, body, signal) => (await post(route, body, signal)).json();
