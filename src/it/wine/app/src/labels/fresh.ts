export default "fresh";
