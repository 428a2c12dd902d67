import { z } from "zod";
import { isBlank, MS_PER_HOUR, slugify, truncate } from "./helpers.js";

const Article = z.object({
  id: z.int(),
  title: z.string(),
  subtitle: z.string().optional(),
  body: z.string(),
  author: z.object({ handle: z.string(), displayName: z.string().nullable(), staff: z.boolean() }),
  tags: z.array(z.string()),
  language: z.string(),
  publishedAt: z.date().nullable(),
  views: z.int(),
  likes: z.int(),
  comments: z.array(z.object({ by: z.string(), text: z.string(), flagged: z.boolean() })),
});
type Article = z.infer<typeof Article>;

const SPAM_PHRASES = ["click here", "free money", "limited offer"];
const WORDS_PER_MINUTE = 200;
const SITE = "https://blog.example.com";
const snapshotAt = new Date("2024-10-01T00:00:00Z");

const isPublished = (a: Article): boolean => a.publishedAt !== null && a.publishedAt <= snapshotAt;

const rows: Article[] = [
  {
    id: 1,
    title: "Ten Tips for Sourdough",
    subtitle: "From starter to crust",
    body: "<p>Feed the starter <b>daily</b>. Then wait, fold, and wait again. #baking #Bread</p>",
    author: { handle: "crumbwright", displayName: "Elspeth Crumbwright", staff: true },
    tags: ["Food", "baking "],
    language: "en",
    publishedAt: new Date("2024-09-29T07:00:00Z"),
    views: 15_300,
    likes: 1204,
    comments: [
      { by: "ryeguy", text: "Worked first time!", flagged: false },
      { by: "promo99", text: "Click here", flagged: true },
    ],
  },
  {
    id: 2,
    title: "Café déjà vu : l'été à vélo",
    body: "Un récit de voyage,\n\nen trois étapes.",
    author: { handle: "velotine", displayName: null, staff: false },
    tags: ["travel"],
    language: "fr-CA",
    publishedAt: new Date("2023-07-14T16:30:00Z"),
    views: 842,
    likes: 19,
    comments: [],
  },
  {
    id: 3,
    title: "FREE MONEY NOW!!!",
    subtitle: " ",
    body: "Limited offer, CLICK HERE: https://spam.example/win",
    author: { handle: "promo99", displayName: "", staff: false },
    tags: [],
    language: "en-US",
    publishedAt: new Date("2024-09-30T23:00:00Z"),
    views: 12,
    likes: 0,
    comments: [{ by: "mod", text: "Removed", flagged: false }],
  },
  {
    id: 4,
    title: "Untitled draft",
    body: "",
    author: { handle: "inkwell", displayName: "Barnaby Inkwell", staff: true },
    tags: ["draft", ""],
    language: "en",
    publishedAt: null,
    views: 0,
    likes: 0,
    comments: [],
  },
  {
    id: 5,
    title: "Why is my query slow? A long walk through plans, indexes and statistics",
    subtitle: "Part 1",
    body: "Start with the plan. Check the row counts. Only then add an index. #sql",
    author: { handle: "inkwell", displayName: "Barnaby Inkwell", staff: true },
    tags: ["SQL", "sql", "performance"],
    language: "en-GB",
    publishedAt: new Date("2024-01-01T00:00:00Z"),
    views: 2_450_000,
    likes: 31_000,
    comments: [
      { by: "tuplet", text: "Where is part 2?", flagged: false },
      { by: "inkwell", text: "Soon", flagged: false },
      { by: "tuplet", text: "Thanks 🎉", flagged: false },
    ],
  },
  {
    id: 6,
    title: "Winterpläne ❄️",
    body: "<h1>Bald</h1><p>Mehr im Dezember.</p>",
    author: { handle: "frostig", displayName: "Wiebke Frostig", staff: false },
    tags: ["travel", "winter"],
    language: "de",
    publishedAt: new Date("2024-12-01T09:00:00Z"),
    views: 3,
    likes: 1,
    comments: [],
  },
];

export const domain = {
  name: "articles",
  rowType: Article,
  rows,
  filters: {
    published: isPublished,
    popularInEnglish: (a: Article) => a.language.startsWith("en") && a.views >= 10_000,
    travelByGuests: (a: Article) => a.tags.includes("travel") && !a.author.staff,
    looksLikeSpam: (a: Article) => {
      const text = `${a.title} ${a.body}`.toLowerCase();
      return SPAM_PHRASES.some((phrase) => text.includes(phrase));
    },
    shoutingTitle: (a: Article) => a.title === a.title.toUpperCase(),
    needsModeration: (a: Article) => a.comments.filter((c) => c.flagged).length > 0,
    poorMetadata: (a: Article) => isBlank(a.subtitle) || a.title.length > 60,
    engaging: (a: Article) => a.views > 100 && a.likes / a.views > 0.05,
  },
  maps: {
    permalink: (a: Article) => `${SITE}/posts/${a.id}-${slugify(a.title)}`,
    byline: (a: Article) => a.author.displayName || `@${a.author.handle}`,
    excerpt: (a: Article) => truncate(a.body.replace(/<[^>]+>/g, ""), 40),
    readingTime: (a: Article) => {
      const words = a.body.split(/\s+/).filter(Boolean).length;
      return { id: a.id, words, minutes: Math.max(1, Math.ceil(words / WORDS_PER_MINUTE)) };
    },
    cleanTags: (a: Article) => a.tags.map((tag) => tag.trim().toLowerCase()).filter((tag) => tag.length > 0),
    hashtags: (a: Article) => (a.body.match(/#\w+/g) ?? []).map((tag) => tag.slice(1)),
    commenters: (a: Article) => ({ id: a.id, commenters: new Set(a.comments.map((c) => c.by)).size }),
    viewsLabel: (a: Article) => {
      if (a.views >= 1e6) return `${(a.views / 1e6).toFixed(1)}M`;
      if (a.views >= 1e3) return `${(a.views / 1e3).toFixed(1)}K`;
      return String(a.views);
    },
    trendingScore: (a: Article) => {
      if (!a.publishedAt) return 0;
      const hours = Math.max(0, (snapshotAt.getTime() - a.publishedAt.getTime()) / MS_PER_HOUR);
      return (a.likes + 2 * a.comments.length) / (hours + 2) ** 1.5;
    },
    dateline: (a: Article) =>
      a.publishedAt?.toLocaleDateString("en-US", { dateStyle: "medium", timeZone: "UTC" }) ?? "Draft",
    card: (a: Article) => ({
      id: a.id,
      heading: a.subtitle ? `${a.title}: ${a.subtitle}` : a.title,
      stats: { views: a.views, likes: a.likes, comments: a.comments.length },
    }),
    searchDocument: (a: Article) => JSON.stringify({ id: a.id, title: a.title, tags: a.tags }),
  },
};
