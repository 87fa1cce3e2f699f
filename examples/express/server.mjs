// An Express application that calls a Perl module, which waits for the application's own database.
// Run it with `node examples/express/server.mjs`, and get /invoices/1 or /legacy/hello.
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import express from "express";
import { Interpreter, PerlError } from "pl2js";
import { psgi } from "pl2js/psgi";

const invoices = new Map([
  [
    "1",
    [
      { item: "Tea", price: 3.5 },
      { item: "Cake", price: 4.25 },
    ],
  ],
]);

const lib = [fileURLToPath(new URL("lib", import.meta.url))];
const perl = await Interpreter.create({ lib });
const Invoice = await perl.use("Invoice");
const invoice = await Invoice.new({ fetchLines: (id) => delay(10, invoices.get(id)) });

const app = express();
app.get("/invoices/:id", async (request, response) => {
  try {
    response.type("text").send(await invoice.render(request.params.id));
  } catch (error) {
    if (!(error instanceof PerlError) || !error.value.status) throw error;
    response.sendStatus(error.value.status);
  }
});
app.use("/legacy", await psgi(new URL("../psgi/app.psgi", import.meta.url), { workers: 1 }));

const server = app.listen(process.env.PORT ?? 3000, "127.0.0.1", () =>
  console.log(`http://127.0.0.1:${server.address().port}`),
);
