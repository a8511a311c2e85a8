<script setup lang="ts">
const maker: string = "Vue";
</script>

<template>
  <b>Made with {{ maker }}</b>
</template>

<style scoped lang="scss">
@use "./styles/colors";

b {
  color: colors.$accent;
}
</style>
