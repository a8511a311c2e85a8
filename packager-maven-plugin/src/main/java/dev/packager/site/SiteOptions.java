package dev.packager.site;

/**
 * What a site has besides its page.
 *
 * @param loaderScript whether to add {@code packager-loader.js} even if the app does not use it
 */
public record SiteOptions(
    boolean optimize, boolean serviceWorker, boolean docs, boolean loaderScript) {}
