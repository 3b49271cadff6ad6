// Opens reports in headless Chromium. The tools must be on the PATH, and so must chromium, unless
// CHROMIUM names it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

const samples = fileURLToPath(new URL("../../corpora-samples/", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "tts-browser-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const run = (tool, ...args) => execFileSync(tool, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });

// Whatever `use` does, the page must log no error, open no dialog and fetch nothing.
async function withReport(path, use) {
  const executablePath = process.env.CHROMIUM ?? run("sh", "-c", "command -v chromium").trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    const url = pathToFileURL(join(folder, path)).href;
    const faults = [];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push("a dialog") && dialog.dismiss());
    page.on("request", (request) => request.url() === url || faults.push(request.url()));
    await page.goto(url);
    await use(page);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

const firstCard = (page) => page.locator(".card").first().locator(".word span").allTextContents();

test("the sample's report shows every section, and its controls work", async () => {
  for (const k of ["4", "6"]) run("tts-fit", "-k", k, "--no-report", "-o", k, join(samples, "sotu.tokens.txt.gz"));
  run("tts-fit", "-k", "8", "-o", "8", join(samples, "sotu.tokens.txt.gz"));
  run("tts-report", "--labels", join(samples, "sotu.decades.gz"), "8", "4", "6", "-o", "sweep.html");
  await withReport("sweep.html", async (page) => {
    for (const id of ["topics", "effects", "map", "cloud", "weights", "flow", "scree", "frequencies"]) assert.ok(await page.locator(`#${id}`).isVisible(), id);
    assert.equal(await page.locator(".card").count(), 8);
    assert.equal(await page.locator(".corner").count(), 8);
    assert.equal(await page.locator(".group").count(), 9);
    assert.deepEqual((await page.locator(".group b").allTextContents()).slice(0, 2), ["1940s", "1950s"]);
    assert.equal(await page.locator("#flow-plot rect").count(), 4 + 6 + 8);
    assert.equal(await page.locator(".panel polygon.interval").count(), 8); // decades make a curve
    assert.match(await page.textContent("#pipeline"), /tts-spectral -k 8/);

    for (const ranking of ["probability", "relevance", "frex"]) {
      await page.selectOption("#ranking", ranking);
      const expected = run("tts-top", "-n", "12", "--by", ranking, "8/topics.tsv.gz").split("\n")[1].split("\t")[2];
      assert.equal((await firstCard(page)).join(" "), expected);
    }

    const corner = () => page.locator(".corner").first().getAttribute("d");
    const before = await corner();
    await page.selectOption("#up", { label: "r3" });
    assert.notEqual(await corner(), before);

    await page.fill("#search", "medicare");
    assert.equal(await page.textContent("#found"), "1 found");
    await page.locator("circle.found").hover({ force: true });
    assert.match(await page.textContent("#tip"), /^medicare\nfrequency/);

    await page.locator("#legend button").nth(2).click();
    assert.equal(await page.locator(".card.dimmed").count(), 7);

    await page.selectOption("#up", { label: "frequency" });
    const usual = await corner();
    await page.check("#whole");
    assert.doesNotMatch(usual + (await corner()), /NaN/);
  });
});

test("the flow has its bars in the order of tts-plot, and its ribbons on them", async () => {
  const fits = {
    k3: ["topic1 topic2 topic3", "0.33 0.33 0.34", "a 1 0 0\nb 0 1 0\nc 0 0 1"],
    k4: ["topic1 topic2 topic3 topic4", "0.3 0.3 0.18 0.22", "a 0.5 0.6 0 0\nb 0.5 0 1 0\nc 0 0.4 0 1"],
  };
  for (const [name, [header, weights, topics]] of Object.entries(fits)) {
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, "topics.tsv.gz"), gzipSync(`word ${header}\n${topics}\n`));
    writeFileSync(join(folder, name, "weights.tsv.gz"), gzipSync(`doc ${header}\nd ${weights}\n`));
  }
  const picture = run("sh", "-c", "tts-align --method transport k3 k4 | tts-plot | cut -c60-");
  run("tts-report", "k4", "k3", "-o", "flow.html");
  await withReport("flow.html", async (page) => {
    const boxes = (selector) => page.locator(selector).evaluateAll((shapes) => shapes.map((shape) => [shape.getBBox().y, shape.getBBox().y + shape.getBBox().height]));
    const bars = (await boxes("#flow-plot rect")).slice(3);
    assert.deepEqual([1, 2, 3, 4].sort((k, l) => bars[k - 1][0] - bars[l - 1][0]), picture.match(/[1-4](?= [abc])/g).map(Number));
    const ribbons = await boxes("#flow-plot path");
    assert.ok(Math.abs(ribbons[0][0] - bars[1][0]) < 1 && Math.abs(ribbons.at(-1)[1] - bars[3][1]) < 1);
  });
});

test("metadata gives effects with intervals, beside markers, typical texts and a map", async () => {
  const decades = run("gzip", "-cd", join(samples, "sotu.decades.gz")).trim().split("\n").map((decade) => parseInt(decade, 10));
  writeFileSync(join(folder, "years.csv"), ["doc,year,era", ...decades.map((year, i) => `${i + 1},${year},${year < 1980 ? "early" : "late"}`), ""].join("\n"));
  run("tts-fit", "-k", "8", "--raw", "--starts", "1", "--meta", "years.csv", "--by", "year", "-o", "years", join(samples, "sotu.txt.gz"));
  const rows = (...command) => run(...command).trim().split("\n").slice(1).map((line) => line.split("\t"));
  await withReport("years/report.html", async (page) => {
    assert.equal(await page.inputValue("#ranking"), "markers");
    assert.deepEqual((await firstCard(page)).slice(0, 3), rows("tts-markers", "-n", "3", "years").slice(0, 3).map(([, word]) => word));
    const [, doc, , text] = rows("tts-top", "--documents", "years")[0];
    assert.equal(await page.locator(".excerpt b").first().textContent(), `#${doc}`);
    assert.equal((await page.locator(".excerpt bdi").first().textContent()).slice(0, 20), text.replaceAll("\\x22", '"').slice(0, 20));
    assert.equal(await page.textContent("#effects-title"), "Topics by year");
    assert.equal(await page.locator(".panel polygon.interval").count(), 8);
    assert.equal(await page.locator("#map-plot circle").count(), 8);
    assert.equal(await page.locator("#map-plot .label").count(), 8);
  });

  run("tts-report", "years", "--by", "era", "-o", "eras.html");
  await withReport("eras.html", async (page) => {
    assert.equal(await page.locator(".panel line.interval").count(), 2 * 8);
    await page.locator(".panel svg").first().hover({ position: { x: 150, y: 8 } });
    const shown = (await page.textContent("#tip")).match(/^early: (.*)%, from (.*)% to (.*)%/).slice(1);
    const expected = rows("tts-effect", "years", "--by", "era")[0].slice(3);
    shown.forEach((share, i) => assert.ok(Math.abs(share - 100 * expected[i]) < 0.51, `${share} for ${expected[i]}`));
    const place = () => page.locator(".panel circle").evaluateAll((dots) => dots.map((dot) => dot.getAttribute("cx")));
    const before = await place();
    await page.uncheck("#one-scale");
    assert.notDeepEqual(await place(), before);
  });
});

test("samples and taxa go by their names, and a far corner is inside the frame", async () => {
  run("tts-fit", "-k", "4", "--starts", "1", "--no-report", "-o", "taxa", join(samples, "simulated.tsv"));
  writeFileSync(join(folder, "far"), "900 0 0\n0 -700 0\n0 0 5\n-3 3 -3\n");
  run("sh", "-c", "tts-recover --vertices far --cloud-out far.tsv.gz taxa >/dev/null && mv far.tsv.gz taxa/cloud.tsv.gz");
  run("tts-report", "taxa", "-o", "taxa.html");
  await withReport("taxa.html", async (page) => {
    assert.match(await page.textContent("#summary"), /^120 samples · 150 taxa · [\d,]+ reads$/);
    assert.doesNotMatch((await page.locator("main h2, main .note, main label, .typical").allInnerTexts()).join(" "), /\b(words?|documents?)\b/i);
    const frame = await page.locator("#cloud-plot rect").boundingBox();
    assert.equal(await page.locator(".corner").count(), 4);
    for (const corner of await page.locator(".corner").all()) {
      const { x, y, width, height } = await corner.boundingBox();
      assert.ok(x > frame.x && y > frame.y && x + width < frame.x + frame.width && y + height < frame.y + frame.height);
    }
  });
});

test("hostile texts and metadata stay text", async () => {
  const texts = ["<img src=x onerror=alert(1)> cat dog cat", "</script> cat dog dog", "<i>bond</i> stock word", "<!-- bond stock stock"];
  writeFileSync(join(folder, "texts.txt"), `${texts.join("\n")}\n`);
  writeFileSync(join(folder, "kinds.tsv"), "doc\t<u>\n1\t<s>\n2\t<s>\n3\twords\n4\t__proto__\n");
  run("tts-fit", "-k", "2", "--meta", "kinds.tsv", "--by", "<u>", "-o", "texts", "texts.txt");
  await withReport("texts/report.html", async (page) => {
    assert.deepEqual([...new Set(await page.locator(".excerpt bdi").allTextContents())].sort(), texts.toSorted());
    assert.equal(await page.textContent("#effects-title"), "Topics by <u>");
    assert.match(await page.textContent("#panels"), /<s>.*__proto__/);
    assert.equal(await page.locator("img, i, u, s").count(), 0);
  });
});

test("hostile words, names and titles stay text", async () => {
  const words = ["</script>", "<!--", "<img/src=x>", "<b>&amp;", '"\\', "__proto__"];
  const rows = [0, 1, 2, 3, 4, 5].flatMap((doc) => words.slice(doc < 3 ? 0 : 3, doc < 3 ? 3 : 6).map((word, i) => [`<i>${doc}`, word, 2 + ((doc + i) % 3)].join("\t")));
  writeFileSync(join(folder, "hostile.tsv"), ["doc\tword\tcount", ...rows, ""].join("\n"));
  writeFileSync(join(folder, "labels"), "<u>\n".repeat(6));
  const title = "</title></script><script>alert(1)</script>";
  run("tts-fit", "-k", "2", "--title", title, "--labels", "labels", "-o", "hostile", "hostile.tsv");
  await withReport("hostile/report.html", async (page) => {
    assert.deepEqual((await firstCard(page)).sort(), [...words].sort());
    assert.equal(await page.title(), `2 topics in ${title}`);
    assert.match(await page.textContent("#groups"), /<u>/);
    assert.equal(await page.locator("img, i, u").count(), 0);
    assert.equal(await page.locator("script").count(), 2);
  });
});

test("one topic and many topics are drawn, on a narrow screen too", async () => {
  run("tts-simulate", "-k", "40", "-n", "600", "-p", "2000", "--words", "zipf-permuted", "--dirichlet", "0.05", "-o", "many.gz");
  for (const k of [1, 40]) {
    run("tts-fit", "-k", `${k}`, "--max-passes", "5", "-o", `k${k}`, "many.gz");
    await withReport(`k${k}/report.html`, async (page) => {
      assert.equal(await page.locator(".card").count(), k);
      await page.setViewportSize({ width: 400, height: 800 });
      await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);
    });
  }
});

test("topics' names stay text all over the page, and the others keep their numbers", async () => {
  const name = "<img src=x> & co";
  for (const k of ["2", "5"]) run("tts-fit", "-k", k, "--no-report", "-o", `unnamed${k}`, join(samples, "sotu.tokens.txt.gz"));
  run("tts-rename", "--name", `1=${name}`, "--name", "2=war", "--name", "3=war", "unnamed5", "-o", "named");
  run("tts-report", "--labels", join(samples, "sotu.decades.gz"), "named", "unnamed2", "-o", "named.html");
  await withReport("named.html", async (page) => {
    assert.deepEqual(await page.locator(".card h3 bdi").allTextContents(), [name, "war", "Topic 4", "Topic 5"]);
    assert.deepEqual((await page.locator("figcaption").allTextContents()).slice(0, 2), [name, "war"]);
    for (const id of ["map-plot", "flow-plot"]) assert.ok((await page.locator(`#${id} text`).allTextContents()).includes(name), id);
    assert.equal(await page.locator("img").count(), 0);
  });
});
