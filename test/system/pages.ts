// What the tests of the inspector and the playground do with their pages.
import type { Page } from "playwright-core";

export async function textOf(page: Page, selector: string): Promise<string> {
  return (await page.locator(selector).allTextContents()).join("");
}

/** The texts in the page with less than WCAG AA's contrast of 4.5, each with its ratio. */
export function faintTexts(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const channels = (color: string) => color.match(/[\d.]+/g)!.map(Number);
    const luminance = (color: string) =>
      channels(color)
        .slice(0, 3)
        .map((value) => (value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4))
        .reduce((sum, value, index) => sum + value * [0.2126, 0.7152, 0.0722][index], 0);
    const background = (element: Element): string => {
      const color = getComputedStyle(element).backgroundColor;
      return channels(color)[3] === 0 ? background(element.parentElement!) : color;
    };
    // Any colour of code can come to lie on any highlight.
    const samples = document.createElement("div");
    for (const highlight of ["hovered", "selected"])
      for (const kind of "keyword string number comment variable regex".split(" "))
        samples.insertAdjacentHTML("beforeend", `<b class="${highlight} ${kind}">${kind}</b>`);
    document.body.append(samples);
    const faint = [...document.body.querySelectorAll(":not(script, option)")].flatMap((element) => {
      const hasText = [...element.childNodes].some((node) => node.nodeValue?.trim());
      if (!(hasText || element.matches(".label, select, input")) || !element.checkVisibility())
        return [];
      const [first, second] = [getComputedStyle(element).color, background(element)].map(luminance);
      const ratio = (Math.max(first, second) + 0.05) / (Math.min(first, second) + 0.05);
      return ratio < 4.5 ? `${element.outerHTML.slice(0, 80)}: ${ratio.toFixed(2)}` : [];
    });
    samples.remove();
    return faint;
  });
}

/** What is wrong with the page in light and dark, wide and on a phone. PL2JS_SCREENSHOTS names a folder for pictures. */
export async function faultsOfLook(page: Page, name: string): Promise<string[]> {
  const faults: string[] = [];
  for (const width of [320, 1280])
    for (const colorScheme of ["dark", "light"] as const) {
      await page.setViewportSize({ width, height: 720 });
      await page.emulateMedia({ colorScheme });
      faults.push(...(await faintTexts(page)));
      if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth))
        faults.push(`scrolls sideways at ${width}`);
      const folder = process.env.PL2JS_SCREENSHOTS;
      const path = `${folder}/${name}-${width}-${colorScheme}.png`;
      if (folder) await page.screenshot({ path, fullPage: true });
    }
  return faults;
}

/** The names of what the Tab key reaches, starting from an element, until it leaves the page. */
export async function tabStops(page: Page, from: string): Promise<string[]> {
  const names: string[] = [];
  await page.focus(from);
  for (let step = 0; step < 40; step++) {
    const name = await page.evaluate(() => {
      const { id, ariaLabel, tagName } = document.activeElement!;
      return id || ariaLabel || tagName;
    });
    if (name === "BODY" || name === names[0]) break;
    if (name !== "A" && name !== "BUTTON") names.push(name);
    await page.keyboard.press("Tab");
  }
  return names;
}
