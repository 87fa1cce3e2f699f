const MAX_TEMPLATES = 500;

/** Remembers what `compile` made of each template. Programs that build them afresh only fill it. */
export class TemplateCache<T> {
  private readonly compiled = new Map<string, T>();
  private lastTemplate: string | undefined = undefined;
  private lastResult: T | undefined = undefined;
  private readonly compile: (template: string) => T;

  constructor(compile: (template: string) => T) {
    this.compile = compile;
  }

  get(template: string): T {
    if (template !== this.lastTemplate) {
      this.lastResult = this.lookUp(template);
      this.lastTemplate = template;
    }
    return this.lastResult!;
  }

  private lookUp(template: string): T {
    let result = this.compiled.get(template);
    if (result === undefined) {
      result = this.compile(template);
      if (this.compiled.size >= MAX_TEMPLATES) this.compiled.clear();
      this.compiled.set(template, result);
    }
    return result;
  }
}
