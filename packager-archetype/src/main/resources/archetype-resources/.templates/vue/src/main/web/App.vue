<script setup lang="ts">
import { ref } from "vue";
import { describeClicks } from "./clicks";

defineProps<{ title: string }>();

const clicks = ref(0);
</script>

<template>
  <main>
    <img src="./logo.svg" alt="" width="88" height="88" />
    <h1>{{ title }}</h1>
    <p>Run <code>mvn packager:serve</code>, edit <code>src/main/web/App.vue</code> and save.</p>
    <button type="button" @click="clicks++">{{ describeClicks(clicks) }}</button>
  </main>
</template>

<style scoped>
h1 {
  overflow-wrap: anywhere;
}
</style>
