let frame: HTMLIFrameElement | null = null;

/** Opens the browser's print dialog on a report. The frame runs no script, and stays until the next print. */
export async function printHtml(html: string): Promise<void> {
  frame?.remove();
  const own = (frame = Object.assign(document.createElement('iframe'), { srcdoc: html, hidden: true }));
  own.sandbox.add('allow-same-origin', 'allow-modals');
  await new Promise((loaded) => document.body.append(Object.assign(own, { onload: loaded })));
  own.contentWindow?.print();
}
